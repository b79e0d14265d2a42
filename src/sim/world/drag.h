/* Obstacles that visitors move. */
#pragma once

#include "sim/world/state.h"

/* Whether a draggable obstacle is seen at this position on the view plane. */
bool drag_can_grab(const World *world, const float position[2]);

/* Moves the draggable obstacle that is nearest to the stroke's start, along the plane of the picture. Its keys change,
 * so a saved scene has it where it was left. */
void drag_obstacle(World *world, const Stroke *stroke);

/* For obstacles with `return_after`. The first counts how long each has been away, and moves those back that do not
 * float; src/sim/bodies/relaunch.c has the others. The second puts them back at once, for a reset. */
void drag_return_obstacles(World *world, double time_step);
void drag_undo(World *world);
