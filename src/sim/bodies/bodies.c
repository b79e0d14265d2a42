#include "sim/bodies/bodies.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/resolve.h"
#include "kernels/sim/lbm/moving_boundary.h"
#include "sim/lbm/moving_boundaries.h"

enum { ITEMS_FOR_BODY = 256 }; /* that share its surface points on a GPU */

bool scene_has_bodies(const Scene *scene)
{
    for (int i = 0; i < scene->obstacles.count; i++)
        if (part_floats(&scene->obstacles.at[i])) return true;
    return false;
}

Bodies *bodies_create(Shapes *shapes, Error *error)
{
    Bodies *bodies = calloc(1, sizeof *bodies);
    if (!bodies) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    const size_t count = (size_t)shapes->scene->obstacles.count;
    bodies->shapes = shapes;
    bodies->device.forms = compute_buffer(shapes->compute, count * sizeof(BodyForm));
    bodies->device.blocks = compute_buffer(shapes->compute, count * sizeof bodies->at[0].blocks);
    bodies->device.states = compute_buffer(shapes->compute, count * sizeof(BodyState));
    bodies->device.scratch = compute_buffer(shapes->compute, count * sizeof(BodyScratch));
    return bodies;
}

void bodies_destroy(Bodies *bodies)
{
    if (!bodies) return;
    Compute *compute = bodies->shapes->compute;
    readback_cancel(&bodies->read);
    compute_release(compute, &bodies->device.forms);
    compute_release(compute, &bodies->device.blocks);
    compute_release(compute, &bodies->device.states);
    compute_release(compute, &bodies->device.scratch);
    compute_release(compute, &bodies->device.points);
    compute_release(compute, &bodies->device.contacts);
    for (int i = 0; i < MAX_PARTS; i++) free(bodies->at[i].points);
    free(bodies);
}

static void start(Bodies *bodies)
{
    Shapes *shapes = bodies->shapes;
    const Parts *obstacles = &shapes->scene->obstacles;
    readback_discard(&bodies->read);
    for (int i = 0; i < obstacles->count; i++) {
        const Part *part = &obstacles->at[i];
        BodyState *state = &bodies->late[i];
        bodies->at[i].cell = 0;
        *state = body_state_at_rest(shapes, i);
        for (int axis = 0; axis < part->velocity.count; axis++) state->velocity[axis] = (float)part->velocity.at[axis];
        state->angular_velocity[part->axis] = glm_rad((float)part->spin);
    }
    compute_write(shapes->compute, bodies->device.states, 0, (size_t)obstacles->count * sizeof(BodyState),
                  bodies->late);
    shapes->device_moves_bodies = true;
}

static BodyForm form_of(Body *body, const Shapes *shapes, int index, int first_point)
{
    const Part *part = &shapes->scene->obstacles.at[index];
    BodyForm form = {.inverse_mass = body->inverse_mass,
                     .longest_half_side = glm_vec3_max(body->size),
                     .radius = glm_vec3_norm(body->size),
                     .growth_share = body_growth_share(shapes, part),
                     .first_point = first_point,
                     .point_count = body->point_count};
    if (part->mesh[0]) {
        Shape placed = shapes_find(shapes, part), room = shapes_bounds(shapes, part);
        glm_vec3_sub(placed.centre, room.centre, form.shape_offset);
    }
    if (!part_floats(part)) return form;
    glm_vec3_copy(body->offset, form.offset);
    glm_vec3_copy(body->block_sides, form.block_sides);
    for (int axis = 0; axis < 3; axis++) form.new_pull[axis] = (float)shapes->obstacle_motions[index].pull[axis];
    /* Scaled to about 1, so that floats hold its determinant at any size. */
    const float scale = 1 / glm_mat3_trace(body->inertia);
    mat3 scaled;
    glm_mat3_copy(body->inertia, form.inertia);
    glm_mat3_copy(body->inertia, scaled);
    glm_mat3_scale(scaled, scale);
    glm_mat3_inv(scaled, form.inverse_inertia);
    glm_mat3_scale(form.inverse_inertia, scale);
    return form;
}

static void store_points(Bodies *bodies, int total)
{
    Compute *compute = bodies->shapes->compute;
    if (total > bodies->device.point_room) {
        compute_release(compute, &bodies->device.points);
        compute_release(compute, &bodies->device.contacts);
        bodies->device.point_room = total + total / 4;
        bodies->device.points = compute_buffer(compute, (size_t)bodies->device.point_room * sizeof(vec3));
        bodies->device.contacts =
            compute_buffer(compute, (size_t)bodies->device.point_room * sizeof(BodyContact[FACINGS]));
    }
    for (int i = 0; i < bodies->shapes->scene->obstacles.count; i++) {
        Body *body = &bodies->at[i];
        compute_write(compute, bodies->device.points, (size_t)bodies->forms[i].first_point * sizeof(vec3),
                      (size_t)body->point_count * sizeof(vec3), body->points);
        compute_write(compute, bodies->device.blocks, (size_t)i * sizeof body->blocks, sizeof body->blocks,
                      body->blocks);
        body->has_new_points = false;
    }
}

/* Sends the device what has changed, which in most steps is nothing. A pull is handed over with it. */
static bool store_forms(Bodies *bodies, Error *error)
{
    Shapes *shapes = bodies->shapes;
    const int count = shapes->scene->obstacles.count;
    bool has_changed = false, has_new_points = false;
    int point_count = 0;
    for (int i = 0; i < count; i++) {
        Body *body = &bodies->at[i];
        if (!body_measure(body, shapes, i, error)) return false;
        const BodyForm form = form_of(body, shapes, i, point_count);
        memset(shapes->obstacle_motions[i].pull, 0, sizeof shapes->obstacle_motions[i].pull);
        // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): the same bits are what is asked
        has_changed |= memcmp(&form, &bodies->forms[i], sizeof form) != 0;
        has_new_points |= body->has_new_points;
        bodies->forms[i] = form;
        point_count += body->point_count;
    }
    if (has_changed)
        compute_write(shapes->compute, bodies->device.forms, 0, (size_t)count * sizeof(BodyForm), bodies->forms);
    if (has_new_points) store_points(bodies, point_count);
    return true;
}

static BodyStep describe_step(const LbmSolver *lbm, unsigned stamp)
{
    const Scene *scene = lbm->scene;
    const double last_step = lbm->boundaries.time_step, first_gravity = vector_length(lbm->first_gravity.at);
    BodyStep step = {.count = scene->obstacles.count,
                     .stamp = stamp,
                     .time_step = (float)lbm->time_step,
                     .cell_size = (float)lbm->cell_size,
                     .floor = (float)(2 * scene_longest_side(scene) + scene->water.fall_limit),
                     .drag_speed = (float)scene_usual_speed(scene),
                     .cell_mass = (float)lbm_cell_mass(lbm),
                     .force_unit = (float)(lbm_cell_mass(lbm) * lbm->cell_size / (last_step * last_step)),
                     .liquid_density = (float)scene->water.density,
                     .lattice_gravity =
                         (float)(vector_length(scene->domain.gravity.at) * last_step * last_step / lbm->cell_size),
                     .high = {1, 1, 1},
                     .age = lbm->steps < 2 ? (int)lbm->steps : 2,
                     .keeps_sums = communicator_is_root(lbm->tiles.communicator)};
    double sides[3];
    scene_sides(scene, sides);
    const Bounds *bounds = &lbm->tiles.bounds;
    for (int axis = 0; axis < min_int(lbm->dimensions, 3); axis++) {
        const int beyond = bounds->periodic[axis] ? BOUNDARY_MARGIN : 0;
        step.gravity[axis] = (float)scene->domain.gravity.at[axis];
        step.first_down[axis] = first_gravity > 0 ? (float)(lbm->first_gravity.at[axis] / first_gravity) : 0;
        step.sides[axis] = (float)sides[axis];
        step.low[axis] = (float)(bounds->low[axis] - beyond);
        step.high[axis] = (float)(bounds->high[axis] + beyond);
    }
    for (int wall = 0; wall < scene->wall_count; wall++)
        if (scene->walls[wall].type != WALL_OPEN && scene->walls[wall].type != WALL_NONE) step.solid_walls |= 1 << wall;
    return step;
}

bool bodies_step(Bodies *bodies, LbmSolver *lbm, Error *error)
{
    Shapes *shapes = bodies->shapes;
    compute_stage(lbm->compute, "movers");
    if (lbm->steps == 0) start(bodies);
    if (!store_forms(bodies, error)) return false;
    moving_boundaries_share_forces(lbm);

    bodies->stamp = bodies->stamp % INT32_MAX + 1;
    const BodyStep step = describe_step(lbm, bodies->stamp);
    LAUNCH(lbm_program(lbm, "kernels/sim/bodies/find_contacts.cl"), "find_contacts",
           ((Extent){ITEMS_FOR_BODY, step.count, 1}), shapes->store, bodies->device.forms, bodies->device.states,
           bodies->device.scratch, bodies->device.points, bodies->device.contacts, step);
    LAUNCH(lbm_program(lbm, "kernels/sim/bodies/step.cl"), "step_bodies", ((Extent){step.count + 1, 1, 1}),
           shapes->store, bodies->device.forms, bodies->device.blocks, bodies->device.states, bodies->device.scratch,
           bodies->device.contacts, lbm->boundaries.sums, lbm->boundaries.floating, step);
    bodies_estimate_poses(bodies, lbm);
    return true;
}
