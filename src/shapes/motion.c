/* Obstacles' velocities, found from how they move. */
#include "base/numbers.h"
#include "base/vector.h"
#include "scene/shape.h"
#include "shapes/shapes.h"

/* An obstacle that goes further in one step has jumped, and pushes nothing. */
static const double longest_move = 0.2; /* of the domain's longest side */
static const double widest_turn = 60;   /* degrees */

static void note_pose(Movement *movement, const Scene *scene, const Part *part)
{
    const Shape shape = shape_of_part(scene, part);
    for (int axis = 0; axis < 3; axis++) movement->centre[axis] = shape.centre[axis];
    movement->angle = part->angle;
}

void shapes_stand_still(Shapes *shapes)
{
    const Parts *obstacles = &shapes->scene->obstacles;
    for (int i = 0; i < obstacles->count; i++) {
        shapes->movements[i] = (Movement){0};
        note_pose(&shapes->movements[i], shapes->scene, &obstacles->at[i]);
    }
    shapes->any_moves = false;
}

void shapes_move(Shapes *shapes, double time_step)
{
    const Scene *scene = shapes->scene;
    shapes->any_moves = false;
    for (int i = 0; i < scene->obstacles.count; i++) {
        const Part *part = &scene->obstacles.at[i];
        Movement *now = &shapes->movements[i];
        const Movement before = *now;
        note_pose(now, scene, part);
        double way[3];
        for (int axis = 0; axis < 3; axis++) way[axis] = now->centre[axis] - before.centre[axis];
        const double turn = remainder(now->angle - before.angle, 360), length = vector_length(way);
        const bool has_jumped = length > longest_move * scene_longest_side(scene) || fabs(turn) > widest_turn;
        for (int axis = 0; axis < 3; axis++) now->velocity[axis] = has_jumped ? 0 : way[axis] / time_step;
        now->spin = part->spin + (has_jumped ? 0 : turn / time_step);
        now->spun = remainder(before.spun + part->spin * time_step, 360);
        now->moves = length > 0 || turn != 0 || part->spin != 0;
        now->has_moved |= now->moves;
        shapes->any_moves |= now->moves;
    }
}

Shape shapes_set_moving(const Shapes *shapes, int obstacle, Shape shape)
{
    const Part *part = &shapes->scene->obstacles.at[obstacle];
    const Movement *movement = &shapes->movements[obstacle];
    const double angle = remainder(part->angle + movement->spun, 360) * M_PI / 180;
    for (int axis = 0; axis < 3; axis++) shape.velocity[axis] = (float)movement->velocity[axis];
    shape.axle[part->axis] = 1;
    shape.spin = (float)(movement->spin * M_PI / 180);
    shape.angle = (float)angle;
    shape.sine = (float)sin(angle);
    shape.versine = (float)(1 - cos(angle));
    return shape;
}
