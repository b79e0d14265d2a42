/* What no single key can settle: values left on "auto", and keys that must agree. */
#pragma once

#include "core/scene/entries.h"

bool scene_resolve(Scene *scene, const Entries *entries, Error *error);

/* particle_keys.c */
bool resolve_clouds(Scene *scene, const Entries *entries, Error *error);

/* The most that a fill, an emitter or a stroke brings. */
double scene_most_fuel(const Scene *scene);

/* In m/s: the greatest of its walls, parts, plumes or falls. */
double scene_usual_speed(const Scene *scene);
