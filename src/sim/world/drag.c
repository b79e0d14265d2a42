#include "sim/world/drag.h"

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/view_plane.h"
#include "sim/shapes/probe.h"
#include "sim/world/state.h"

enum { SIGHT_SAMPLES = 64 };

static const double finger_reach = 0.015; /* of the view plane's height */

/* The point that is seen at this position on the screen, in the plane `deeper` metres behind the shape's centre. */
static void unproject(const World *world, const Shape *shape, const float position[2], double deeper, double point[3])
{
    const ViewPlane plane = view_plane_of(world->scene, world_time(world));
    view_plane_point(&plane, position, point);
    if (world->scene->dimensions == 2) return;
    const ViewCamera camera = orbit_camera(world->scene, world_time(world));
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
        /* Its centre goes no further out than it is, so that it cannot be lost. */
        const double centre = bounds.centre[axis], side = scene->domain.size.at[axis];
        const double move = clamp(centre + displacement[axis], fmin(centre, 0), fmax(centre, side)) - centre;
        numbers->at[axis] += move;
        if (numbers == &part->box || numbers == &part->fit) numbers->at[dimensions + axis] += move;
    }
}

void drag_obstacle(World *world, const Stroke *stroke)
{
    const int index = nearest_draggable(world, stroke->from, INFINITY);
    if (index < 0) return;
    double from[3], displacement[3];
    unproject(world, &world->shapes->obstacles[index], stroke->from, 0, from);
    unproject(world, &world->shapes->obstacles[index], stroke->to, 0, displacement);
    vector_add(displacement, -1, from);
    Part *part = &world->scene->obstacles.at[index];
    const Shape bounds = shapes_bounds(world->shapes, part);
    if (part_floats(part)) {
        vector_add(world->shapes->obstacle_motions[index].pull, 1, displacement);
        return;
    }
    shift(world->written, &world->written->obstacles.at[index], bounds, displacement);
    shift(world->scene, part, bounds, displacement);
}
