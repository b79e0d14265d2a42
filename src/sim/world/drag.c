#include "sim/world/drag.h"

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/view_plane.h"
#include "sim/shapes/probe.h"

enum { SIGHT_SAMPLES = 64 };

static const double finger_reach = 0.015; /* of the view plane's height */
static const double glide_speed = 0.1;    /* longest sides of the domain in a second */
static const double glide_start = 1;      /* s in which it comes up to that speed */

static double time_of(const World *world)
{
    return world->fluid->type->clock(world->fluid).time;
}

/* The point that is seen at this position on the screen, in the plane `deeper` metres behind the shape's centre. */
static void unproject(const World *world, const Shape *shape, const float position[2], double deeper, double point[3])
{
    const ViewPlane plane = view_plane_of(world->scene, time_of(world));
    view_plane_point(&plane, position, point);
    if (world->scene->dimensions == 2) return;
    const ViewCamera camera = orbit_camera(world->scene, time_of(world));
    for (int axis = 0; axis < 3; axis++) deeper += (shape->centre[axis] - camera.position[axis]) * camera.forward[axis];
    for (int axis = 0; axis < 3; axis++)
        point[axis] = camera.position[axis] + (point[axis] - camera.position[axis]) * deeper / camera.distance;
}

/* The index of the draggable obstacle nearest to the pointer's ray; -1 if none is within `reach` metres of the line of
 * sight. */
static int nearest_draggable(const World *world, const float position[2], double reach)
{
    int nearest = -1;
    for (int i = 0; i < world->scene->obstacles.count; i++) {
        const Shape *shape = &world->shapes->obstacles[i];
        /* A finger may grab between a text's letters, but not the air round a mesh. */
        ShapeProbe probe = probe_of(world->shapes, *shape);
        if (!world->scene->obstacles.at[i].mesh[0]) {
            probe.texels = NULL;
            probe.shape.hollow = 0;
        }
        const double size = hypotf(hypotf(shape->half_sides[0], shape->half_sides[1]), shape->half_sides[2]);
        for (int sample = 0; sample <= SIGHT_SAMPLES && world->scene->obstacles.at[i].draggable; sample++) {
            double point[3];
            unproject(world, shape, position, size * (2.0 * sample / SIGHT_SAMPLES - 1), point);
            const double distance = probe_distance(&probe, (vec3){(float)point[0], (float)point[1], (float)point[2]});
            if (distance < reach) {
                reach = distance;
                nearest = i;
            }
        }
    }
    return nearest;
}

bool drag_can_grab(const World *world, const float position[2])
{
    return nearest_draggable(world, position, finger_reach * view_plane_of(world->scene, 0).sides[1]) >= 0;
}

static void shift(const Scene *scene, Part *part, Shape bounds, const double displacement[3])
{
    const int dimensions = scene->dimensions;
    Numbers *numbers = part_has_sdf(part)   ? &part->fit
                       : part->box.count    ? &part->box
                       : part->sphere.count ? &part->sphere
                                            : &part->cylinder;
    for (int i = numbers->count; numbers == &part->fit && i < 2 * dimensions; numbers->count = ++i)
        numbers->at[i] =
            bounds.centre[i % dimensions] + (i < dimensions ? -1.0 : 1.0) * bounds.half_sides[i % dimensions];
    for (int axis = 0; axis < dimensions; axis++) {
        numbers->at[axis] += displacement[axis];
        if (numbers == &part->box || numbers == &part->fit) numbers->at[dimensions + axis] += displacement[axis];
    }
}

static void move_by(World *world, int index, const double displacement[3])
{
    const Shape bounds = shapes_bounds(world->shapes, &world->scene->obstacles.at[index]);
    shift(world->written, &world->written->obstacles.at[index], bounds, displacement);
    shift(world->scene, &world->scene->obstacles.at[index], bounds, displacement);
    vector_add(world->shapes->obstacle_motions[index].dragged, 1, displacement);
}

void drag_obstacle(World *world, const Stroke *stroke)
{
    const int index = nearest_draggable(world, stroke->from, INFINITY);
    if (index < 0) return;
    double from[3], displacement[3];
    unproject(world, &world->shapes->obstacles[index], stroke->from, 0, from);
    unproject(world, &world->shapes->obstacles[index], stroke->to, 0, displacement);
    vector_add(displacement, -1, from);
    const Part *part = &world->scene->obstacles.at[index];
    ObstacleMotion *motion = &world->shapes->obstacle_motions[index];
    motion->away_seconds = 0;
    if (part_floats(part)) {
        vector_add(motion->pull, 1, displacement);
        return;
    }
    /* Its centre goes no further out than it is, so that it cannot be lost. */
    const Shape bounds = shapes_bounds(world->shapes, part);
    for (int axis = 0; axis < 3; axis++) {
        const double centre = bounds.centre[axis], side = world->scene->domain.size.at[axis];
        const double move = clamp(centre + displacement[axis], fmin(centre, 0), fmax(centre, side)) - centre;
        displacement[axis] = axis < world->scene->dimensions ? move : 0;
    }
    move_by(world, index, displacement);
}

static bool is_away(const World *world, int index)
{
    const Part *part = &world->scene->obstacles.at[index];
    const ObstacleMotion *motion = &world->shapes->obstacle_motions[index];
    if (!part_floats(part)) return vector_length(motion->dragged) > 0;
    Shape bounds = shapes_bounds(world->shapes, part);
    return vector_length(motion->lag) > 2 * (glm_vec3_max(bounds.half_sides) + bounds.radius);
}

static void move_back(World *world, int index, double longest)
{
    const double *dragged = world->shapes->obstacle_motions[index].dragged;
    double displacement[3] = {0};
    vector_add(displacement, -fmin(longest / vector_length(dragged), 1), dragged);
    move_by(world, index, displacement);
}

void drag_return_obstacles(World *world, double time_step)
{
    for (int i = 0; i < world->scene->obstacles.count; i++) {
        const Part *part = &world->scene->obstacles.at[i];
        ObstacleMotion *motion = &world->shapes->obstacle_motions[i];
        if (isnan(part->return_after)) continue;
        motion->away_seconds = is_away(world, i) ? motion->away_seconds + time_step : 0;
        const double gliding = motion->away_seconds - part->return_after;
        if (gliding <= 0 || part_floats(part)) continue;
        const double speed = glide_speed * scene_longest_side(world->scene) * fmin(gliding / glide_start, 1);
        move_back(world, i, speed * time_step);
    }
}

void drag_undo(World *world)
{
    for (int i = 0; i < world->scene->obstacles.count; i++) {
        const Part *part = &world->scene->obstacles.at[i];
        if (!isnan(part->return_after) && !part_floats(part) && is_away(world, i)) move_back(world, i, INFINITY);
    }
}
