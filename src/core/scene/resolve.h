/* The last stage of loading: resolves the values left on "auto", and validates the keys that must agree. */
#pragma once

#include "core/scene/entries.h"

bool scene_resolve(Scene *scene, const Entries *entries, Error *error);

/* Defined in particle_keys.c. */
bool resolve_clouds(Scene *scene, const Entries *entries, Error *error);

/* The largest amount of fuel that a fill, an emitter or a stroke brings. */
double scene_most_fuel(const Scene *scene);

/* The scene's characteristic speed in m/s: the greatest among its walls, parts, buoyant plumes and free falls. */
double scene_usual_speed(const Scene *scene);
