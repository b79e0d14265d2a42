/* Obstacles' velocities, found from how they move. */
#include <string.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/resolve.h"
#include "sim/shapes/shapes.h"

/* An obstacle that goes further in one step has jumped, and pushes nothing. */
static const double longest_move = 0.2; /* of the domain's longest side */
static const double widest_turn = 60;   /* degrees */
/* In water it goes no further than the first in a step, and catches up in about the second. */
static const double longest_wade = 0.25; /* cells */
static const double catching_up = 0.04;  /* s */
static const double degree = M_PI / 180;

static Shape note_keys(Movement *movement, const Shapes *shapes, const Part *part)
{
    const Shape room = shapes_room(shapes, part);
    for (int axis = 0; axis < 3; axis++) movement->keys[axis] = room.centre[axis];
    movement->keys[3] = part->angle;
    return room;
}

static double deforming_speed(const Shapes *shapes, const Part *part)
{
    return part->mesh[0] ? mesh_sdf_speed(shapes_sdf(shapes, part)->mesh_sdf, shapes->scene, part) : 0;
}

/* Metres at its rim for each degree. */
static double rim_of(Shape room, const Part *part)
{
    const float *sides = room.half_sides;
    return degree * (room.radius + hypotf(sides[(part->axis + 1) % 3], sides[(part->axis + 2) % 3])) + 1e-12;
}

void shapes_stand_still(Shapes *shapes)
{
    const Parts *obstacles = &shapes->scene->obstacles;
    for (int i = 0; i < obstacles->count; i++) {
        const Part *part = &obstacles->at[i];
        Movement *movement = &shapes->movements[i];
        *movement = (Movement){.fastest = deforming_speed(shapes, part)};
        movement->fastest += fabs(part->spin) * rim_of(note_keys(movement, shapes, part), part);
        movement->has_moved = movement->fastest > 0 || part_floats(part);
        movement->turn[part->axis] = (float)sin(part->angle * degree / 2);
        movement->turn[3] = (float)cos(part->angle * degree / 2);
    }
    shapes->any_moves = false;
    shapes->time = 0;
}

/* Turns the keys' move, `way`, into the obstacle's. Steady motion is followed exactly; a jerk is spread over time. */
static void wade(Movement *movement, const Scene *scene, const Part *part, double way[4], double rim, double time_step)
{
    const double before = movement->keys_speed;
    movement->keys_speed = (vector_length(way) + fabs(way[3]) * rim) / time_step;
    for (int k = 0; k < 4; k++) way[k] -= movement->lag[k];
    const double gap = vector_length(way) + fabs(way[3]) * rim, cell = scene_cell_size(scene);
    if (gap == 0) return;
    const double usual = fmax(scene_usual_speed(scene), scene->domain.size.at[1]);
    const double steady = fmin(fmin(before, movement->keys_speed), part->draggable ? 0 : INFINITY);
    const double speed = fmin(gap / time_step, 1.05 * steady + fmin((gap + 0.01 * cell) / catching_up, usual));
    const double share = fmin(speed * time_step, longest_wade * cell) / gap;
    movement->fastest += speed;
    for (int k = 0; k < 4; k++) {
        movement->lag[k] = share < 1 - 1e-9 ? (share - 1) * way[k] : 0;
        way[k] *= share;
    }
}

static void move(Shapes *shapes, Movement *now, const Part *part, double time_step)
{
    const Scene *scene = shapes->scene;
    double way[4];
    memcpy(way, now->keys, sizeof way);
    Shape room = note_keys(now, shapes, part);
    const double rim = rim_of(room, part);
    for (int k = 0; k < 4; k++) way[k] = now->keys[k] - way[k];
    way[3] = remainder(way[3], 360);
    now->fastest = deforming_speed(shapes, part);
    if (part_floats(part)) {
        vector_add(now->lag, -1, way);
        vector_add(now->pull, 1, way);
        const double radius = room.radius + glm_vec3_norm(room.half_sides);
        now->fastest += vector_length(now->velocity) + radius * vector_length(now->spin);
        now->moves = true;
        return;
    }
    now->fastest += fabs(part->spin) * rim;
    const bool has_jumped = vector_length(way) > longest_move * scene_longest_side(scene) || fabs(way[3]) > widest_turn;
    if (has_jumped) memset(way, 0, sizeof way);
    if (scene->solver == SOLVER_WATER) wade(now, scene, part, way, rim, time_step);
    for (int axis = 0; axis < 3; axis++) now->velocity[axis] = way[axis] / time_step;
    now->spin[part->axis] = degree * (part->spin + way[3] / time_step);
    now->spun = remainder(now->spun + part->spin * time_step, 360);
    now->moves = has_jumped || vector_length(way) > 0 || way[3] != 0 || now->fastest > 0;
}

void shapes_move(Shapes *shapes, double time_step)
{
    shapes->any_moves = false;
    shapes->time += time_step;
    for (int i = 0; i < shapes->scene->obstacles.count; i++) {
        Movement *movement = &shapes->movements[i];
        move(shapes, movement, &shapes->scene->obstacles.at[i], time_step);
        movement->has_moved |= movement->moves;
        shapes->any_moves |= movement->moves;
    }
}

static void set_turn(Shape *shape, const Part *part, const Movement *movement)
{
    double angle = remainder(part->angle + movement->lag[3] + movement->spun, 360) * degree;
    shape->axle[part->axis] = 1;
    const double sine = glm_vec3_norm((float *)movement->turn);
    if (part_floats(part)) angle = sine > 1e-9 ? 2 * atan2(sine, movement->turn[3]) : 0;
    if (part_floats(part) && angle != 0) glm_vec3_divs((float *)movement->turn, (float)sine, shape->axle);
    shape->angle = (float)angle;
    shape->sine = (float)sin(angle);
    shape->versine = (float)(1 - cos(angle));
}

Shape shapes_set_moving(const Shapes *shapes, int obstacle, Shape shape)
{
    const Part *part = &shapes->scene->obstacles.at[obstacle];
    const Movement *movement = &shapes->movements[obstacle];
    set_turn(&shape, part, movement);
    /* The box round a mesh's pose does not lie on its pivot. */
    vec3 arm = {0}, turned, swing;
    Shape room = shapes_room(shapes, part);
    if (part->mesh[0]) glm_vec3_sub(shape.centre, room.centre, arm);
    glm_vec3_copy(arm, turned);
    glm_vec3_rotate(turned, shape.angle, shape.axle);
    for (int axis = 0; axis < 3; axis++) shape.spin[axis] = (float)movement->spin[axis];
    glm_vec3_cross(shape.spin, turned, swing);
    for (int axis = 0; axis < 3; axis++) {
        shape.centre[axis] += (float)(movement->lag[axis] + (turned[axis] - arm[axis]));
        shape.velocity[axis] = (float)movement->velocity[axis] + swing[axis];
    }
    if (movement->has_moved) shape.slip = MOVER_MARK(obstacle);
    return shape;
}

double shapes_fastest(const Shapes *shapes)
{
    double fastest = 0;
    for (int i = 0; i < shapes->scene->obstacles.count; i++) fastest = fmax(fastest, shapes->movements[i].fastest);
    return fastest;
}
