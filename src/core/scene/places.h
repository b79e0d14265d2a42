/* Turns the edges and shares in a scene's places (core/base/placement.h) into metres, for its present domain. */
#pragma once

#include "core/scene/entries.h"

/* Does nothing unless the parameter is a place. A box that the domain is too narrow for shrinks to a line. */
void scene_place(const Scene *scene, const Parameter *parameter, void *value);
void scene_place_all(Scene *scene);

/* The same for the scene as it is written, which refuses such a box. */
bool scene_resolve_places(Scene *scene, const Entries *entries, Error *error);
