/* Obstacles that visitors move. */
#pragma once

#include "sim/world/world.h"

/* Whether a draggable obstacle is seen at this position on the view plane. */
bool drag_can_grab(const World *world, const float position[2]);

/* Moves the draggable obstacle that is nearest to the stroke's start, along the plane of the picture. Its keys change,
 * so a saved scene has it where it was left. */
void drag_obstacle(World *world, const Stroke *stroke);
