/* Contacts of rigid bodies, by sequential impulses (Catto 2005). A contact is a surface point of one body that has
 * gone into a wall or another body. Each iteration corrects its accumulated normal and friction impulses:
 *
 *     λ_n ← max(λ_n + (v_bias - v_n) / K(n), 0),
 *     λ_t ← λ_t - v_t / K(t), then clamped to Coulomb's cone |λ_t| ≤ μ λ_n,
 *     K(d) = Σ over both bodies of 1 / m + (r × d)·I⁻¹ (r × d).
 *
 * Here v_n and v_t are the normal and tangential relative velocity, and r is the arm from the centre of mass.
 * Baumgarte stabilisation, v_bias = 0.1 (depth - slop) / Δt, removes the penetration. There is no restitution. */
#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "sim/bodies/bodies.h"

enum { ITERATIONS = 8 };

static const float friction = 0.4F;
static const float slop = 0.03F, fastest_bias = 0.03F; /* cells, and cells in a step */

struct BodyContact {
    Body *bodies[2]; /* NULL for a wall or a kinematic obstacle */
    vec3 arms[2];
    vec3 normal; /* toward the first body */
    vec3
        kinematic_velocity; /* the part of the first's velocity less the second's that comes from kinematic obstacles */
    float depth, normal_impulse;
    vec3 friction_impulse;
};

static bool add_contact(Bodies *bodies, Body *first, Body *second, vec3 point, const vec3 normal, float depth)
{
    ASSERT(depth >= 0 || isnan(depth));
    if (bodies->contact_count == bodies->contact_room) {
        const int room = 2 * bodies->contact_room + 256;
        BodyContact *grown = realloc(bodies->contacts, (size_t)room * sizeof *grown);
        if (!grown) return false;
        bodies->contacts = grown;
        bodies->contact_room = room;
    }
    BodyContact *contact = &bodies->contacts[bodies->contact_count++];
    *contact = (BodyContact){{first, second}, .normal = {normal[0], normal[1], normal[2]}, .depth = depth};
    for (int side = 0; side < 2; side++) {
        Body *body = contact->bodies[side];
        if (!body) continue;
        for (int axis = 0; axis < 3; axis++) contact->arms[side][axis] = (float)(point[axis] - body->centre[axis]);
        if (body->inverse_mass > 0) continue;
        vec3 velocity;
        probe_velocity(&body->probe, point, velocity);
        glm_vec3_muladds(velocity, side ? -1 : 1, contact->kinematic_velocity);
        contact->bodies[side] = NULL;
    }
    return true;
}

static bool is_near(const Body *body, const float point[3], const float reach[3])
{
    for (int axis = 0; axis < 3; axis++)
        if (fabsf(point[axis] - body->probe.shape.centre[axis]) > body->reach[axis] + reach[axis]) return false;
    return true;
}

static void world_point(const Body *body, const ObstacleMotion *motion, int index, vec3 point)
{
    glm_vec3_copy(body->points[index], point);
    shape_rotate(&body->probe.shape, 1, point);
    for (int axis = 0; axis < 3; axis++) point[axis] += (float)(motion->keys[axis] + motion->lag[axis]);
}

/* A periodic wall is solid for bodies, since they do not wrap round. Returns false if memory runs out. */
static bool find_wall_contacts(Bodies *bodies, int index)
{
    const Scene *scene = bodies->shapes->scene;
    Body *body = &bodies->at[index];
    double sides[3];
    scene_sides(scene, sides);
    for (int wall = 0; wall < scene->wall_count; wall++) {
        const int axis = wall / 2, type = scene->walls[wall].type;
        const float inward = wall % 2 ? -1 : 1, at = wall % 2 ? (float)sides[axis] : 0;
        if (type == WALL_OPEN || type == WALL_NONE ||
            inward * (body->probe.shape.centre[axis] - at) > body->reach[axis])
            continue;
        vec3 normal = {0}, point;
        normal[axis] = inward;
        for (int i = 0; i < body->point_count; i++) {
            world_point(body, &bodies->shapes->obstacle_motions[index], i, point);
            const float depth = inward * (at - point[axis]);
            if (depth >= 0 && !add_contact(bodies, body, NULL, point, normal, depth)) return false;
        }
    }
    return true;
}

/* Tests one body's points against another's shape. Returns false if memory runs out. */
static bool find_body_contacts(Bodies *bodies, int index, Body *other)
{
    Body *body = &bodies->at[index];
    if (body == other || body->inverse_mass + other->inverse_mass == 0 ||
        !is_near(other, body->probe.shape.centre, body->reach))
        return true;
    for (int i = 0; i < body->point_count; i++) {
        vec3 point, normal;
        world_point(body, &bodies->shapes->obstacle_motions[index], i, point);
        const float depth = is_near(other, point, GLM_VEC3_ZERO) ? -probe_distance(&other->probe, point) : 0;
        if (depth <= 0) continue;
        probe_normal(&other->probe, point, body->cell / 4, normal);
        if (!add_contact(bodies, body, other, point, normal, depth)) return false;
    }
    return true;
}

static void relative_velocity(BodyContact *contact, vec3 velocity)
{
    glm_vec3_copy(contact->kinematic_velocity, velocity);
    for (int side = 0; side < 2; side++) {
        if (!contact->bodies[side]) continue;
        vec3 own;
        glm_vec3_cross(contact->bodies[side]->angular_velocity, contact->arms[side], own);
        glm_vec3_add(own, contact->bodies[side]->velocity, own);
        glm_vec3_muladds(own, side ? -1 : 1, velocity);
    }
}

/* Returns K, the inverse effective mass: the relative speed that a unit impulse along `direction` gives. */
static float inverse_effective_mass(BodyContact *contact, vec3 direction)
{
    float sum = 1e-30F;
    for (int side = 0; side < 2; side++) {
        if (!contact->bodies[side]) continue;
        vec3 torque, turn;
        glm_vec3_cross(contact->arms[side], direction, torque);
        glm_mat3_mulv(contact->bodies[side]->inverse_inertia, torque, turn);
        sum += contact->bodies[side]->inverse_total_mass + glm_vec3_dot(torque, turn);
    }
    return sum;
}

static void apply_impulse(BodyContact *contact, vec3 direction, float impulse)
{
    for (int side = 0; side < 2; side++, impulse = -impulse) {
        Body *body = contact->bodies[side];
        if (!body) continue;
        vec3 torque, turn;
        glm_vec3_cross(contact->arms[side], direction, torque);
        glm_mat3_mulv(body->inverse_inertia, torque, turn);
        glm_vec3_muladds(direction, impulse * body->inverse_total_mass, body->velocity);
        glm_vec3_muladds(turn, impulse, body->angular_velocity);
    }
}

static void solve_contact(BodyContact *contact, float cell, float time_step)
{
    vec3 velocity, change;
    relative_velocity(contact, velocity);
    const float bias = glm_clamp(0.1F * (contact->depth - slop * cell), 0, fastest_bias * cell) / time_step;
    const float normal_speed = glm_vec3_dot(velocity, contact->normal);
    const float push =
        fmaxf((bias - normal_speed) / inverse_effective_mass(contact, contact->normal), -contact->normal_impulse);
    contact->normal_impulse += push;
    apply_impulse(contact, contact->normal, push);

    glm_vec3_muladds(contact->normal, -normal_speed, velocity);
    const float sliding = glm_vec3_norm(velocity);
    if (sliding < 1e-6F * cell) return;
    glm_vec3_divs(velocity, sliding, velocity);
    glm_vec3_copy(contact->friction_impulse, change);
    glm_vec3_muladds(velocity, -sliding / inverse_effective_mass(contact, velocity), contact->friction_impulse);
    glm_vec3_scale(contact->friction_impulse,
                   fminf(friction * contact->normal_impulse / (glm_vec3_norm(contact->friction_impulse) + 1e-30F), 1),
                   contact->friction_impulse);
    glm_vec3_sub(contact->friction_impulse, change, change);
    apply_impulse(contact, change, 1);
}

bool bodies_solve_contacts(Bodies *bodies, double time_step, Error *error)
{
    ASSERT(time_step > 0);
    const Scene *scene = bodies->shapes->scene;
    bodies->contact_count = 0;
    for (int i = 0; i < scene->obstacles.count; i++)
        if (bodies->at[i].inverse_mass > 0 && !find_wall_contacts(bodies, i)) return OUT_OF_MEMORY(error);
    for (int i = 0; i < scene->obstacles.count; i++)
        for (int other = 0; other < scene->obstacles.count; other++)
            if (!find_body_contacts(bodies, i, &bodies->at[other])) return OUT_OF_MEMORY(error);
    /* Sweep forward and backward in turn, so that the order favours no side. */
    for (int round = 0, count = bodies->contact_count; round < ITERATIONS; round++)
        for (int i = 0; i < count; i++)
            solve_contact(&bodies->contacts[round % 2 ? count - 1 - i : i], (float)scene_cell_size(scene),
                          (float)time_step);
    return true;
}
