/* A live parameter's value between two that are given as text, for keyframes and drives. */
#pragma once

#include "core/scene/sections.h"

/* `use` reads as in "cannot have keyframes". */
bool blend_find(const Scene *scene, const char *name, const char *use, Address *address, Error *error);
bool blend_check(const Scene *scene, Address address, const char *text, Error *error);

/* Words and texts have nothing between them, and hold. With a share of 0, `to` is not read. */
void blend_set(Scene *scene, Address address, const char *from, const char *to, double share);

static inline bool type_blends(ParameterType type)
{
    return type != TYPE_CHOICE && type != TYPE_SWITCH && type < TYPE_PATH;
}

/* Whether the parameter of this name has its value at this place in the scene. */
bool blend_names(const Scene *scene, const char *name, const void *value);
