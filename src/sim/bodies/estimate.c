/* The host's estimate of the bodies' poses, by dead reckoning. It serves the time step, refinement, picking, and a sea
 * that follows a body, so it must not depend on when a read happens to arrive. */
#include "core/base/vector.h"
#include "core/compute/merge.h"
#include "kernels/sim/lbm/moving_boundary.h"
#include "sim/bodies/bodies.h"

/* The states are read after this step of each interval between tile updates, and taken up in its last step. */
enum { READ_STEP = TILE_UPDATE_INTERVAL / 2 - 1 };

BodyState body_state_at_rest(const Shapes *shapes, int index)
{
    const ObstacleMotion *motion = &shapes->obstacle_motions[index];
    Shape shape = shapes->obstacles[index];
    BodyState state = {.radius = glm_vec3_norm(shape.half_sides) + shape.radius};
    for (int axis = 0; axis < 3; axis++) {
        const double pivot = motion->keys[axis] + motion->lag[axis];
        state.pivot[axis] = (float)pivot;
        state.pivot_rest[axis] = (float)(pivot - state.pivot[axis]);
    }
    for (int k = 0; k < 4; k++) state.orientation[k] = motion->orientation[k];
    glm_vec3_copy(shape.centre, state.box_centre);
    shape_half_extents(&shape, state.box_reach);
    return state;
}

void bodies_take_host_poses(Bodies *bodies, const LbmSolver *lbm)
{
    Shapes *shapes = bodies->shapes;
    const int count = shapes->scene->obstacles.count;
    readback_discard(&bodies->read);
    for (int i = 0; i < count; i++) {
        ObstacleMotion *motion = &shapes->obstacle_motions[i];
        for (int axis = 0; axis < 3; axis++) motion->velocity[axis] = motion->angular_velocity[axis] = 0;
        bodies->late[i] = body_state_at_rest(shapes, i);
    }
    const size_t bytes = (size_t)count * sizeof(BodyState);
    compute_write(lbm->compute, bodies->device.states, 0, bytes, bodies->late);
    bodies->late_time = lbm->time;
    if (lbm->steps % TILE_UPDATE_INTERVAL > READ_STEP)
        readback_start(&bodies->read, lbm->compute, bodies->device.states, bytes);
}

static void take_state(ObstacleMotion *motion, BodyState *state, vec3 offset)
{
    for (int k = 0; k < 4; k++) motion->orientation[k] = state->orientation[k];
    vec3 arm, swing;
    glm_quat_rotatev(motion->orientation, offset, arm);
    glm_vec3_cross(state->angular_velocity, arm, swing);
    for (int axis = 0; axis < 3; axis++) {
        motion->lag[axis] = (double)state->pivot[axis] + state->pivot_rest[axis] - motion->keys[axis];
        motion->velocity[axis] = state->velocity[axis] - swing[axis];
        motion->angular_velocity[axis] = state->angular_velocity[axis];
    }
}

static void extrapolate(ObstacleMotion *motion, double seconds)
{
    const double *spin = motion->angular_velocity;
    versor turn;
    glm_quatv(turn, (float)(vector_length(spin) * seconds), (vec3){(float)spin[0], (float)spin[1], (float)spin[2]});
    glm_quat_mul(turn, motion->orientation, motion->orientation);
    glm_quat_normalize(motion->orientation);
    vector_add(motion->lag, seconds, motion->velocity);
}

/* Ranks on unlike devices round differently. Their bodies would drift apart, and with them their time steps,
 * so they take the root's before each read. */
static void follow_root(const Bodies *bodies, const LbmSolver *lbm)
{
    Communicator *communicator = lbm->tiles.communicator;
    const size_t count = (size_t)lbm->scene->obstacles.count;
    broadcast_buffer(communicator, lbm->compute, bodies->device.states, count * sizeof(BodyState));
    broadcast_buffer(communicator, lbm->compute, bodies->shapes->store, count * sizeof(Shape));
    broadcast_buffer(communicator, lbm->compute, lbm->boundaries.floating, count * sizeof(FloatingBoundary));
}

void bodies_estimate_poses(Bodies *bodies, const LbmSolver *lbm)
{
    Shapes *shapes = bodies->shapes;
    const Parts *obstacles = &shapes->scene->obstacles;
    const double now = lbm->time + lbm->time_step;
    const bool is_due = lbm->steps % TILE_UPDATE_INTERVAL == TILE_UPDATE_INTERVAL - 1;
    if (lbm->steps % TILE_UPDATE_INTERVAL == READ_STEP) {
        follow_root(bodies, lbm);
        readback_start(&bodies->read, lbm->compute, bodies->device.states,
                       (size_t)obstacles->count * sizeof(BodyState));
        bodies->late_time = now;
    }
    if (is_due) {
        readback_finish(&bodies->read, lbm->compute, bodies->late);
        bodies->contact_count = 0;
        for (int i = 0; i < obstacles->count; i++) bodies->contact_count += bodies->late[i].contact_count;
    }
    for (int i = 0; i < obstacles->count; i++) {
        if (!part_floats(&obstacles->at[i])) continue;
        if (is_due) take_state(&shapes->obstacle_motions[i], &bodies->late[i], bodies->at[i].offset);
        extrapolate(&shapes->obstacle_motions[i], is_due ? now - bodies->late_time : lbm->time_step);
    }
    shapes_place_obstacles(shapes);
}
