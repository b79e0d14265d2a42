/* How a scene is laid out in memory, for the loader. */
#pragma once

#include "core/scene/sections.h"

/* How many members a list must have room for. */
typedef int ListRoom(const Section *list, const void *context);

/* A scene of zeros, whose lists are empty. The caller frees it. */
Scene *scene_allocate(ListRoom *room, const void *context, Error *error);

/* A copy that can gain drives where it lies. They are the last list, so no other value moves. The caller frees it. */
Scene *scene_clone_with_room_for_drives(const Scene *scene, Error *error);
