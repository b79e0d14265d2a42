#include "sim/bodies/bodies.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/resolve.h"

/* The water answers a wall's move within the same step, so that part of its force is taken implicitly: as this many
 * cells of water for each wet one. Without it a light body would shake itself apart. */
static const double clinging = 1.5;
static const double fastest = 0.3;  /* cells in a step, for the centre and again for the rim */
static const double pulling = 0.08; /* s in which a hand brings a body along */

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
    free(bodies->touches);
    free(bodies);
}

static void start(Body *body, const Part *part)
{
    for (int axis = 0; axis < 3; axis++) {
        body->velocity[axis] = axis < part->velocity.count ? (float)part->velocity.at[axis] : 0;
        body->spin[axis] = axis == part->axis ? glm_rad((float)part->spin) : 0;
        body->force[axis] = body->moment[axis] = 0;
    }
}

/* `inertia` becomes that for a unit of mass, as it is turned now. */
static void find_inertia(Body *body, versor turn, double clinging_mass, mat3 inertia)
{
    mat3 rotation, moving;
    glm_quat_mat3(turn, rotation);
    glm_mat3_mul(rotation, body->inertia, inertia);
    glm_mat3_transpose(rotation);
    glm_mat3_mul(inertia, rotation, inertia);
    body->per_moving_mass = (float)(1 / (1 / (double)body->per_mass + clinging_mass));
    /* Scaled to about 1, so that floats hold its determinant at any size. */
    const float scale = 1 / glm_mat3_trace(inertia), own = body->per_moving_mass / body->per_mass;
    glm_mat3_copy(inertia, moving);
    glm_mat3_scale(moving, scale * (own + 2 * (1 - own)));
    glm_mat3_inv(moving, body->per_inertia);
    glm_mat3_scale(body->per_inertia, scale * body->per_moving_mass);
}

static void accelerate(Body *body, Movement *movement, const Account *account, const Water *water)
{
    const Scene *scene = water->scene;
    const float step = (float)water->time_step, mass = 1 / body->per_mass;
    mat3 inertia;
    find_inertia(body, movement->turn,
                 clinging * account->wet_cells * scene->water.density * pow(water->cell_size, water->dimensions),
                 inertia);
    vec3 force, moment, arm, momentum, change;
    for (int axis = 0; axis < 3; axis++) {
        /* The mean of two steps, since the lattice rings from one to the next. */
        force[axis] = ((float)account->force[axis] + body->force[axis]) / 2;
        moment[axis] = ((float)account->moment[axis] + body->moment[axis]) / 2;
        body->force[axis] = (float)account->force[axis];
        body->moment[axis] = (float)account->moment[axis];
        arm[axis] = (float)(body->probe.shape.centre[axis] - body->centre[axis]);
    }
    glm_vec3_cross(arm, force, change);
    glm_vec3_add(moment, change, moment);
    glm_mat3_mulv(inertia, body->spin, momentum);
    glm_vec3_cross(body->spin, momentum, change);
    glm_vec3_muladds(change, -mass, moment);
    glm_mat3_mulv(body->per_inertia, moment, change);
    glm_vec3_muladds(change, step, body->spin);
    for (int axis = 0; axis < 3; axis++)
        if (axis < water->dimensions) force[axis] += mass * (float)scene->domain.gravity.at[axis];
    glm_vec3_muladds(force, step * body->per_moving_mass, body->velocity);
}

static void follow_hand(Body *body, Movement *movement, const Water *water)
{
    const double gap = vector_length(movement->pull), step = water->time_step;
    if (gap == 0) return;
    const double speed = fmin(gap / pulling, scene_usual_speed(water->scene));
    const double grip = fmin(4 * step / pulling, 1) * fmin(gap / water->cell_size, 1);
    for (int axis = 0; axis < 3; axis++) {
        body->velocity[axis] += (float)(grip * (speed * movement->pull[axis] / gap - body->velocity[axis]));
        movement->pull[axis] *= gap > 0.01 * water->cell_size ? fmax(1 - speed * step / gap, 0) : 0;
    }
}

static void limit(vec3 vector, double most)
{
    const double length = glm_vec3_norm(vector);
    if (!isfinite(length)) glm_vec3_zero(vector);
    if (isfinite(length) && length > most) glm_vec3_scale(vector, (float)(most / length), vector);
}

static bool has_fallen_out(const Body *body, const Water *water)
{
    const double far =
        2 * scene_longest_side(water->scene) + water->scene->water.fall_limit + glm_vec3_max((float *)body->size);
    return vector_dot(body->centre, water->first_gravity.at) > far * vector_length(water->first_gravity.at);
}

static void advance(Body *body, Movement *movement, const Water *water)
{
    const double step = water->time_step, radius = glm_vec3_norm(body->size);
    if (water->dimensions == 2) body->velocity[2] = body->spin[0] = body->spin[1] = 0;
    const double most = has_fallen_out(body, water) ? 0 : fastest * water_speed_unit(water);
    limit(body->velocity, most);
    limit(body->spin, most / radius);
    versor turn;
    glm_quatv(turn, glm_vec3_norm(body->spin) * (float)step, body->spin);
    glm_quat_mul(turn, movement->turn, movement->turn);
    glm_quat_normalize(movement->turn);

    vec3 arm, swing;
    glm_quat_rotatev(movement->turn, body->offset, arm);
    glm_vec3_cross(body->spin, arm, swing);
    for (int axis = 0; axis < 3; axis++) {
        movement->lag[axis] = body->centre[axis] + step * body->velocity[axis] - arm[axis] - movement->keys[axis];
        movement->velocity[axis] = body->velocity[axis] - swing[axis];
        movement->spin[axis] = body->spin[axis];
    }
}

bool bodies_step(Bodies *bodies, Water *water, Error *error)
{
    Shapes *shapes = bodies->shapes;
    const Parts *obstacles = &shapes->scene->obstacles;
    compute_stage(water->compute, "movers");
    movers_collect(water);
    for (int i = 0; i < obstacles->count; i++) {
        Body *body = &bodies->at[i];
        Movement *movement = &shapes->movements[i];
        if (water->steps == 0) body->cell = 0, start(body, &obstacles->at[i]);
        if (!body_measure(body, shapes, i, error)) return false;
        body->probe = body_probe(shapes, &obstacles->at[i], shapes->obstacles[i]);
        shape_reach(&body->probe.shape, body->reach);
        if (body->per_mass == 0) continue;
        vec3 arm;
        glm_quat_rotatev(movement->turn, body->offset, arm);
        for (int axis = 0; axis < 3; axis++)
            body->centre[axis] = movement->keys[axis] + movement->lag[axis] + arm[axis];
        accelerate(body, movement, &water->movers.accounts[i], water);
        follow_hand(body, movement, water);
    }
    if (!bodies_touch(bodies, water->time_step, error)) return false;
    for (int i = 0; i < obstacles->count; i++)
        if (bodies->at[i].per_mass > 0) advance(&bodies->at[i], &shapes->movements[i], water);
    shapes_place_obstacles(shapes);
    return true;
}

void bodies_serialize(Bodies *bodies, Archive *archive)
{
    for (Body *body = bodies->at; body < bodies->at + bodies->shapes->scene->obstacles.count; body++) {
        SERIALIZE(archive, "per_mass", body->per_mass);
        SERIALIZE(archive, "inertia", body->inertia);
        SERIALIZE(archive, "offset", body->offset);
        SERIALIZE(archive, "velocity", body->velocity);
        SERIALIZE(archive, "spin", body->spin);
        SERIALIZE(archive, "force", body->force);
        SERIALIZE(archive, "moment", body->moment);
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
