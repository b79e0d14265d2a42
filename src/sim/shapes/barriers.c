#include "sim/shapes/barriers.h"

#include "core/scene/capabilities.h"

/* Obstacles are widened to a cell or more. A little less than that leaves room for rounding. */
static const double least_thickness = 0.95; /* cells */

Barriers shapes_barriers(const Shapes *shapes)
{
    const Scene *scene = shapes->scene;
    Barriers barriers = {.end = shapes->obstacle_count,
                         .any_moves = shapes->any_moves,
                         .clears_moving = !scene_has(scene, FLUID_LIQUID),
                         .thickness = (float)(least_thickness * scene_cell_size(scene))};
    double sides[3];
    scene_sides(scene, sides);
    for (int axis = 0; axis < scene->dimensions; axis++) {
        barriers.sides[axis] = (float)sides[axis];
        barriers.periodic[axis] = scene->walls[2 * axis].type == WALL_PERIODIC;
    }
    return barriers;
}
