#include "sim/bodies/bodies.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/resolve.h"
#include "sim/lbm/moving_boundaries.h"

/* The liquid reacts to a wall's acceleration within the same step. That part of its force is taken implicitly, as an
 * added mass of this many cells of liquid for each wet cell. Without it, the coupling of a light body is unstable. */
static const double added_mass_cells = 1.5;
static const double fastest = 0.3; /* cells in a step, for the centre's speed and again for that of the rim about it */
static const double drag_time = 0.08; /* s: the time constant with which a dragged body follows the pointer */

bool scene_has_bodies(const Scene *scene)
{
    for (int i = 0; i < scene->obstacles.count; i++)
        if (part_floats(&scene->obstacles.at[i])) return true;
    return false;
}

Bodies *bodies_create(Shapes *shapes, Error *error)
{
    Bodies *bodies = calloc(1, sizeof *bodies);
    if (bodies)
        bodies->shapes = shapes;
    else
        OUT_OF_MEMORY(error);
    return bodies;
}

void bodies_destroy(Bodies *bodies)
{
    if (!bodies) return;
    for (int i = 0; i < MAX_PARTS; i++) free(bodies->at[i].points);
    free(bodies->contacts);
    free(bodies);
}

static void start(Body *body, const Part *part)
{
    for (int axis = 0; axis < 3; axis++) {
        body->velocity[axis] = axis < part->velocity.count ? (float)part->velocity.at[axis] : 0;
        body->angular_velocity[axis] = axis == part->axis ? glm_rad((float)part->spin) : 0;
        body->force[axis] = body->torque[axis] = 0;
    }
}

/* Sets the body's inverse mass and inverse inertia for this step, with the added mass, which counts twice for
 * rotation. `inertia` becomes the tensor for a unit mass, in world axes. */
static void find_inertia(Body *body, versor turn, double added_mass, mat3 inertia)
{
    mat3 rotation, moving;
    glm_quat_mat3(turn, rotation);
    glm_mat3_mul(rotation, body->inertia, inertia);
    glm_mat3_transpose(rotation);
    glm_mat3_mul(inertia, rotation, inertia);
    body->inverse_total_mass = (float)(1 / (1 / (double)body->inverse_mass + added_mass));
    /* Scaled to about 1, so that floats hold its determinant at any size. */
    const float scale = 1 / glm_mat3_trace(inertia), own = body->inverse_total_mass / body->inverse_mass;
    glm_mat3_copy(inertia, moving);
    glm_mat3_scale(moving, scale * (own + 2 * (1 - own)));
    glm_mat3_inv(moving, body->inverse_inertia);
    glm_mat3_scale(body->inverse_inertia, scale * body->inverse_total_mass);
}

/* Integrates the Newton-Euler equations by a semi-implicit Euler step. With the mass m, the added mass m_a, the
 * inertia tensor I of a unit mass, and the liquid's force F and torque T about the centre of mass:
 *
 *     (m + m_a) dv/dt = F + m g,   (m + 2 m_a) I dω/dt = T - ω × (m I ω). */
static void accelerate(Body *body, ObstacleMotion *motion, const BoundaryState *state, const LbmSolver *lbm)
{
    const Scene *scene = lbm->scene;
    const float step = (float)lbm->time_step, mass = 1 / body->inverse_mass;
    mat3 inertia;
    find_inertia(body, motion->orientation,
                 added_mass_cells * state->wet_cells * scene->water.density * pow(lbm->cell_size, lbm->dimensions),
                 inertia);
    vec3 force, torque, arm, momentum, change;
    for (int axis = 0; axis < 3; axis++) {
        /* Average two steps, since the lattice has a mode that alternates from one step to the next. */
        force[axis] = ((float)state->force[axis] + body->force[axis]) / 2;
        torque[axis] = ((float)state->torque[axis] + body->torque[axis]) / 2;
        body->force[axis] = (float)state->force[axis];
        body->torque[axis] = (float)state->torque[axis];
        arm[axis] = (float)(body->probe.shape.centre[axis] - body->centre[axis]);
    }
    glm_vec3_cross(arm, force, change);
    glm_vec3_add(torque, change, torque);
    glm_mat3_mulv(inertia, body->angular_velocity, momentum);
    glm_vec3_cross(body->angular_velocity, momentum, change);
    glm_vec3_muladds(change, -mass, torque);
    glm_mat3_mulv(body->inverse_inertia, torque, change);
    glm_vec3_muladds(change, step, body->angular_velocity);
    for (int axis = 0; axis < 3; axis++)
        if (axis < lbm->dimensions) force[axis] += mass * (float)scene->domain.gravity.at[axis];
    glm_vec3_muladds(force, step * body->inverse_total_mass, body->velocity);
}

static void follow_pointer(Body *body, ObstacleMotion *motion, const LbmSolver *lbm)
{
    const double gap = vector_length(motion->pull), step = lbm->time_step;
    if (gap == 0) return;
    const double speed = fmin(gap / drag_time, scene_usual_speed(lbm->scene));
    const double grip = fmin(4 * step / drag_time, 1) * fmin(gap / lbm->cell_size, 1);
    for (int axis = 0; axis < 3; axis++) {
        body->velocity[axis] += (float)(grip * (speed * motion->pull[axis] / gap - body->velocity[axis]));
        motion->pull[axis] *= gap > 0.01 * lbm->cell_size ? fmax(1 - speed * step / gap, 0) : 0;
    }
}

static void limit(vec3 vector, double most)
{
    const double length = glm_vec3_norm(vector);
    if (!isfinite(length)) glm_vec3_zero(vector);
    if (isfinite(length) && length > most) glm_vec3_scale(vector, (float)(most / length), vector);
}

static bool has_fallen_out(const Body *body, const LbmSolver *lbm)
{
    const double far =
        2 * scene_longest_side(lbm->scene) + lbm->scene->water.fall_limit + glm_vec3_max((float *)body->size);
    return vector_dot(body->centre, lbm->first_gravity.at) > far * vector_length(lbm->first_gravity.at);
}

/* Integrates the position and the orientation, and writes them to the obstacle's motion. */
static void advance(Body *body, ObstacleMotion *motion, const LbmSolver *lbm)
{
    const double step = lbm->time_step, radius = glm_vec3_norm(body->size);
    if (lbm->dimensions == 2) body->velocity[2] = body->angular_velocity[0] = body->angular_velocity[1] = 0;
    const double most = has_fallen_out(body, lbm) ? 0 : fastest * lbm_speed_unit(lbm);
    limit(body->velocity, most);
    limit(body->angular_velocity, most / radius);
    versor turn;
    glm_quatv(turn, glm_vec3_norm(body->angular_velocity) * (float)step, body->angular_velocity);
    glm_quat_mul(turn, motion->orientation, motion->orientation);
    glm_quat_normalize(motion->orientation);

    vec3 arm, swing;
    glm_quat_rotatev(motion->orientation, body->offset, arm);
    glm_vec3_cross(body->angular_velocity, arm, swing);
    for (int axis = 0; axis < 3; axis++) {
        motion->lag[axis] = body->centre[axis] + step * body->velocity[axis] - arm[axis] - motion->keys[axis];
        motion->velocity[axis] = body->velocity[axis] - swing[axis];
        motion->angular_velocity[axis] = body->angular_velocity[axis];
    }
}

bool bodies_step(Bodies *bodies, LbmSolver *lbm, Error *error)
{
    Shapes *shapes = bodies->shapes;
    const Parts *obstacles = &shapes->scene->obstacles;
    compute_stage(lbm->compute, "movers");
    moving_boundaries_collect(lbm);
    for (int i = 0; i < obstacles->count; i++) {
        Body *body = &bodies->at[i];
        ObstacleMotion *motion = &shapes->obstacle_motions[i];
        if (lbm->steps == 0) {
            body->cell = 0;
            start(body, &obstacles->at[i]);
        }
        if (!body_measure(body, shapes, i, error)) return false;
        body->probe = body_probe(shapes, &obstacles->at[i], shapes->obstacles[i]);
        shape_half_extents(&body->probe.shape, body->reach);
        if (body->inverse_mass == 0) continue;
        vec3 arm;
        glm_quat_rotatev(motion->orientation, body->offset, arm);
        for (int axis = 0; axis < 3; axis++) body->centre[axis] = motion->keys[axis] + motion->lag[axis] + arm[axis];
        accelerate(body, motion, &lbm->boundaries.states[i], lbm);
        follow_pointer(body, motion, lbm);
    }
    if (!bodies_solve_contacts(bodies, lbm->time_step, error)) return false;
    for (int i = 0; i < obstacles->count; i++)
        if (bodies->at[i].inverse_mass > 0) advance(&bodies->at[i], &shapes->obstacle_motions[i], lbm);
    shapes_place_obstacles(shapes);
    return true;
}

void bodies_serialize(Bodies *bodies, Archive *archive)
{
    for (Body *body = bodies->at; body < bodies->at + bodies->shapes->scene->obstacles.count; body++) {
        SERIALIZE(archive, "per_mass", body->inverse_mass);
        SERIALIZE(archive, "inertia", body->inertia);
        SERIALIZE(archive, "offset", body->offset);
        SERIALIZE(archive, "velocity", body->velocity);
        SERIALIZE(archive, "spin", body->angular_velocity);
        SERIALIZE(archive, "force", body->force);
        SERIALIZE(archive, "moment", body->torque);
        SERIALIZE(archive, "size", body->size);
        SERIALIZE(archive, "cell", body->cell);
        const int count = archive_serialize_count(archive, "point_count", body->point_count, INT32_MAX);
        if (archive_reads(archive)) {
            free(body->points);
            body->points = calloc((size_t)count + 1, sizeof(vec3));
            body->point_count = body->points ? count : 0;
        }
        archive_serialize(archive, "points", body->points, (size_t)body->point_count * sizeof(vec3));
    }
}
