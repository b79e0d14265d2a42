/* Rigid bodies in a checkpoint: what the host has measured, the device's states and poses, and the read under way. */
#include <stdlib.h>

#include "sim/bodies/bodies.h"

static void serialize_body(Body *body, BodyState *state, Archive *archive)
{
    SERIALIZE(archive, "per_mass", body->inverse_mass);
    SERIALIZE(archive, "inertia", body->inertia);
    SERIALIZE(archive, "offset", body->offset);
    SERIALIZE(archive, "velocity", state->velocity);
    SERIALIZE(archive, "spin", state->angular_velocity);
    SERIALIZE(archive, "force", state->force);
    SERIALIZE(archive, "moment", state->torque);
    SERIALIZE(archive, "size", body->size);
    SERIALIZE(archive, "cell", body->cell);
    if (archive_version(archive) >= 4) {
        SERIALIZE(archive, "blocks", body->blocks);
        SERIALIZE(archive, "block_sides", body->block_sides);
    } else
        body->cell = 0; /* so that it is measured anew */
    const int count = archive_serialize_count(archive, "point_count", body->point_count, MOST_BODY_POINTS);
    if (archive_reads(archive)) {
        free(body->points);
        body->points = calloc((size_t)count + 1, sizeof(vec3));
        body->point_count = body->points ? count : 0;
        body->has_new_points = true;
    }
    archive_serialize(archive, "points", body->points, (size_t)body->point_count * sizeof(vec3));
}

static void serialize_pose(BodyState *state, Shape *shape, BodyState *late, Archive *archive)
{
    SERIALIZE(archive, "pivot", state->pivot);
    SERIALIZE(archive, "pivot_rest", state->pivot_rest);
    SERIALIZE(archive, "orientation", state->orientation);
    SERIALIZE(archive, "pull", state->pull);
    SERIALIZE(archive, "box_centre", state->box_centre);
    SERIALIZE(archive, "box_reach", state->box_reach);
    SERIALIZE(archive, "radius", state->radius);
    SERIALIZE(archive, "shape.centre", shape->centre);
    SERIALIZE(archive, "shape.velocity", shape->velocity);
    SERIALIZE(archive, "shape.spin", shape->angular_velocity);
    SERIALIZE(archive, "shape.axle", shape->axle);
    SERIALIZE(archive, "shape.angle", shape->angle);
    SERIALIZE(archive, "shape.sine", shape->sine);
    SERIALIZE(archive, "shape.versine", shape->versine);
    SERIALIZE(archive, "late.pivot", late->pivot);
    SERIALIZE(archive, "late.pivot_rest", late->pivot_rest);
    SERIALIZE(archive, "late.orientation", late->orientation);
    SERIALIZE(archive, "late.velocity", late->velocity);
    SERIALIZE(archive, "late.spin", late->angular_velocity);
}

void bodies_serialize(Bodies *bodies, Archive *archive)
{
    Shapes *shapes = bodies->shapes;
    Compute *compute = shapes->compute;
    const Parts *obstacles = &shapes->scene->obstacles;
    /* Up to version 2, the shapes' own records hold the exact poses. */
    const bool has_poses = archive_version(archive) >= 3;
    readback_finish(&bodies->read, compute, bodies->late);
    for (int i = 0; i < obstacles->count; i++) {
        const size_t state_offset = (size_t)i * sizeof(BodyState), shape_offset = (size_t)i * sizeof(Shape);
        const bool floats = part_floats(&obstacles->at[i]);
        BodyState state = body_state_at_rest(shapes, i);
        Shape shape = shapes->obstacles[i];
        if (floats && !archive_reads(archive) && shapes->device_moves_bodies) {
            compute_read(compute, bodies->device.states, state_offset, sizeof state, &state);
            compute_read(compute, shapes->store, shape_offset, sizeof shape, &shape);
        }
        serialize_body(&bodies->at[i], &state, archive);
        if (archive_reads(archive)) bodies->late[i] = state;
        if (floats && has_poses) serialize_pose(&state, &shape, &bodies->late[i], archive);
        if (floats && archive_reads(archive)) {
            compute_write(compute, bodies->device.states, state_offset, sizeof state, &state);
            compute_write(compute, shapes->store, shape_offset, sizeof shape, &shape);
        }
    }
    if (archive_reads(archive)) bodies->late_time = shapes->time;
    if (has_poses) SERIALIZE(archive, "late_time", bodies->late_time);
    if (archive_reads(archive)) shapes->device_moves_bodies = shapes->time > 0;
}
