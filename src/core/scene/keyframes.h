/* Live parameters that change with time. */
#pragma once

#include "core/scene/entries.h"

/* Refuses keyframes that name no live parameter, or hold a value that it cannot take. */
bool keyframes_check(const Scene *scene, const Entries *entries, Error *error);

/* Gives each keyframed parameter of a checked scene its value for this simulated time. */
void keyframes_apply(Scene *scene, double time);

/* The track that sets the field of the scene to which `value` points, or NULL. */
const Track *keyframes_driver(const Scene *scene, const void *value);

/* Whether the track's value changes at once at some time from `from` to `to`: with `hold`, between two keys of the same
 * time, or where a loop starts again. */
bool keyframes_jump_between(const Scene *scene, const Track *track, double from, double to);

/* The time of the first key after `time` in any track of a text, or infinity if there is none.
 * Looping is ignored. */
double keyframes_next(const Scene *scene, double time);
