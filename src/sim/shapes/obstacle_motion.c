/* Moving boundaries: each obstacle's linear and angular velocity, by finite differences of its keyframed or dragged
 * pose. */
#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/capabilities.h"
#include "core/scene/keyframes.h"
#include "core/scene/resolve.h"
#include "sim/shapes/shapes.h"

/* An obstacle that goes further than this in one step is teleported: it has no velocity, and pushes no fluid. */
static const double teleport_distance = 0.2; /* of the domain's longest side */
static const double teleport_angle = 60;     /* degrees */
/* A moving boundary of the lattice Boltzmann solver may cross only part of a cell in a step. An obstacle that is
 * asked to go faster lags behind, and catches up in about `catch_up_time`. */
static const double max_step_cells = 0.25; /* cells */
static const double catch_up_time = 0.04;  /* s */
static const double degree = M_PI / 180;

/* Stores the pose that the scene gives the obstacle now, and returns the obstacle's bounds. */
static Shape sample_scene_pose(ObstacleMotion *motion, const Shapes *shapes, const Part *part)
{
    const Shape bounds = shapes_bounds(shapes, part);
    for (int axis = 0; axis < 3; axis++) motion->keys[axis] = bounds.centre[axis];
    motion->keys[3] = part->angle;
    return bounds;
}

static double deforming_speed(const Shapes *shapes, const Part *part)
{
    return part->mesh[0] ? mesh_sdf_speed(shapes_sdf(shapes, part)->mesh_sdf, shapes->scene, part) : 0;
}

/* How far the obstacle's outermost point moves for one degree of rotation, in metres. */
static double rim_per_degree(Shape bounds, const Part *part)
{
    const float *sides = bounds.half_sides;
    return degree * (bounds.radius + hypotf(sides[(part->axis + 1) % 3], sides[(part->axis + 2) % 3])) + 1e-12;
}

void shapes_reset_motion(Shapes *shapes)
{
    const Parts *obstacles = &shapes->scene->obstacles;
    for (int i = 0; i < obstacles->count; i++) {
        const Part *part = &obstacles->at[i];
        ObstacleMotion *motion = &shapes->obstacle_motions[i];
        *motion = (ObstacleMotion){.max_speed = deforming_speed(shapes, part)};
        motion->max_speed += fabs(part->spin) * rim_per_degree(sample_scene_pose(motion, shapes, part), part);
        motion->has_moved = motion->max_speed > 0 || part_floats(part);
        motion->orientation[part->axis] = (float)sin(part->angle * degree / 2);
        motion->orientation[3] = (float)cos(part->angle * degree / 2);
    }
    shapes->any_moves = shapes->device_moves_bodies = false;
    shapes->time = 0;
}

/* Limits the obstacle's speed. `displacement` comes in as the change of the scene's pose, and leaves as the change
 * of the obstacle's own. Steady motion is followed exactly, and a jerk is spread over time. */
static void limit_speed(ObstacleMotion *motion, const Scene *scene, const Part *part, double displacement[4],
                        double rim, double time_step)
{
    const double before = motion->prescribed_speed;
    motion->prescribed_speed = (vector_length(displacement) + fabs(displacement[3]) * rim) / time_step;
    for (int k = 0; k < 4; k++) displacement[k] -= motion->lag[k];
    const double gap = vector_length(displacement) + fabs(displacement[3]) * rim, cell = scene_cell_size(scene);
    if (gap == 0) return;
    const double typical_speed = fmax(scene_usual_speed(scene), scene->domain.size.at[1]);
    const double steady = fmin(fmin(before, motion->prescribed_speed), part->draggable ? 0 : INFINITY);
    const double speed =
        fmin(gap / time_step, 1.05 * steady + fmin((gap + 0.01 * cell) / catch_up_time, typical_speed));
    const double fraction = fmin(speed * time_step, max_step_cells * cell) / gap;
    motion->max_speed += speed;
    for (int k = 0; k < 4; k++) {
        motion->lag[k] = fraction < 1 - 1e-9 ? (fraction - 1) * displacement[k] : 0;
        displacement[k] *= fraction;
    }
}

static void move_obstacle(Shapes *shapes, ObstacleMotion *motion, const Part *part, double time_step)
{
    const Scene *scene = shapes->scene;
    double displacement[4];
    memcpy(displacement, motion->keys, sizeof displacement);
    Shape bounds = sample_scene_pose(motion, shapes, part);
    const double rim = rim_per_degree(bounds, part);
    for (int k = 0; k < 4; k++) displacement[k] = motion->keys[k] - displacement[k];
    displacement[3] = remainder(displacement[3], 360);
    motion->max_speed = deforming_speed(shapes, part);
    if (part_floats(part)) {
        vector_add(motion->lag, -1, displacement);
        vector_add(motion->pull, 1, displacement);
        const double radius = bounds.radius + glm_vec3_norm(bounds.half_sides);
        motion->max_speed += vector_length(motion->velocity) + radius * vector_length(motion->angular_velocity);
        motion->moves = true;
        return;
    }
    motion->max_speed += fabs(part->spin) * rim;
    const bool has_jumped = vector_length(displacement) > teleport_distance * scene_longest_side(scene) ||
                            fabs(displacement[3]) > teleport_angle;
    if (has_jumped) memset(displacement, 0, sizeof displacement);
    if (scene_has(scene, FLUID_CELL_OBSTACLES)) limit_speed(motion, scene, part, displacement, rim, time_step);
    for (int axis = 0; axis < 3; axis++) motion->velocity[axis] = displacement[axis] / time_step;
    motion->angular_velocity[part->axis] = degree * (part->spin + displacement[3] / time_step);
    motion->spin_angle = remainder(motion->spin_angle + part->spin * time_step, 360);
    motion->moves = has_jumped || vector_length(displacement) > 0 || displacement[3] != 0 || motion->max_speed > 0;
}

void shapes_move(Shapes *shapes, double time_step)
{
    ASSERT(time_step > 0);
    shapes->any_moves = false;
    shapes->time += time_step;
    for (int i = 0; i < shapes->scene->obstacles.count; i++) {
        ObstacleMotion *motion = &shapes->obstacle_motions[i];
        move_obstacle(shapes, motion, &shapes->scene->obstacles.at[i], time_step);
        motion->has_moved |= motion->moves;
        shapes->any_moves |= motion->moves;
    }
}

/* Gives the shape its rotation, as an axis and an angle. A floating body's comes from its quaternion. */
static void set_rotation(Shape *shape, const Part *part, const ObstacleMotion *motion)
{
    double angle = remainder(part->angle + motion->lag[3] + motion->spin_angle, 360) * degree;
    shape->axle[part->axis] = 1;
    const double sine = glm_vec3_norm((float *)motion->orientation);
    if (part_floats(part)) angle = sine > 1e-9 ? 2 * atan2(sine, motion->orientation[3]) : 0;
    if (part_floats(part) && angle != 0) glm_vec3_divs((float *)motion->orientation, (float)sine, shape->axle);
    shape->angle = (float)angle;
    shape->sine = (float)sin(angle);
    shape->versine = (float)(1 - cos(angle));
}

/* See kernels/core/scene/shape.h. */
static float mark_of(int obstacle, double slip)
{
    const uint32_t level = (uint32_t)lround(slip * (SLIP_LEVELS - 1));
    union {
        float value;
        uint32_t bits;
    } mark = {LEAST_MARK};
    mark.bits += ((uint32_t)obstacle * SLIP_LEVELS + level) << 8;
    return level ? mark.value : MOVING_BOUNDARY_MARK(obstacle);
}

Shape shapes_apply_motion(const Shapes *shapes, int obstacle, Shape shape)
{
    const Part *part = &shapes->scene->obstacles.at[obstacle];
    ASSERT(obstacle >= 0 && obstacle < shapes->scene->obstacles.count);
    const ObstacleMotion *motion = &shapes->obstacle_motions[obstacle];
    set_rotation(&shape, part, motion);
    /* The centre of a mesh's voxel grid is not the pivot, so it orbits: v = v_pivot + ω × arm. */
    vec3 arm = {0}, rotated, orbital_velocity;
    Shape bounds = shapes_bounds(shapes, part);
    if (part->mesh[0]) glm_vec3_sub(shape.centre, bounds.centre, arm);
    glm_vec3_copy(arm, rotated);
    glm_vec3_rotate(rotated, shape.angle, shape.axle);
    for (int axis = 0; axis < 3; axis++) shape.angular_velocity[axis] = (float)motion->angular_velocity[axis];
    glm_vec3_cross(shape.angular_velocity, rotated, orbital_velocity);
    for (int axis = 0; axis < 3; axis++) {
        shape.centre[axis] += (float)(motion->lag[axis] + (rotated[axis] - arm[axis]));
        shape.velocity[axis] = (float)motion->velocity[axis] + orbital_velocity[axis];
    }
    if (motion->has_moved) shape.slip = mark_of(obstacle, part->slip);
    return shape;
}

void shapes_set_poses(Shapes *shapes, const Shape *poses, int count)
{
    for (int i = 0; i < min_int(count, shapes->obstacle_count); i++) {
        Shape *to = &shapes->obstacles[i];
        memcpy(to->centre, poses[i].centre, sizeof to->centre);
        memcpy(to->velocity, poses[i].velocity, sizeof to->velocity);
        memcpy(to->angular_velocity, poses[i].angular_velocity, sizeof to->angular_velocity);
        memcpy(to->axle, poses[i].axle, sizeof to->axle);
        to->angle = poses[i].angle;
        to->sine = poses[i].sine;
        to->versine = poses[i].versine;
    }
}

double shapes_max_speed(const Shapes *shapes)
{
    double max_speed = 0;
    for (int i = 0; i < shapes->scene->obstacles.count; i++)
        max_speed = fmax(max_speed, shapes->obstacle_motions[i].max_speed);
    return max_speed;
}

bool shapes_emitter_jumped(const Shapes *shapes, const Part *emitter, double travel, double end, double time_step)
{
    const Numbers *place = emitter->box.count        ? &emitter->box
                           : emitter->sphere.count   ? &emitter->sphere
                           : emitter->cylinder.count ? &emitter->cylinder
                                                     : &emitter->fit;
    const Track *track = travel > 0 ? keyframes_driver(shapes->scene, place) : NULL;
    if (!track) return travel > teleport_distance * scene_longest_side(shapes->scene);
    /* A key that falls on a step's end may be rounded into either step. */
    return keyframes_jump_between(shapes->scene, track, end - 1.01 * time_step, end + 0.01 * time_step);
}
