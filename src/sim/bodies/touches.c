/* Each solid's surface points are tried against the walls and the other solids. Where they have gone in, impulses are
 * applied in turn (Catto 2005). */
#include <stdlib.h>

#include "core/base/numbers.h"
#include "sim/bodies/bodies.h"

enum { MOST_TOUCHES = 4096, ROUNDS = 8 };

static const float friction = 0.4F;
static const float slack = 0.03F, fastest_parting = 0.03F; /* cells, and cells in a step */

struct Touch {
    Body *bodies[2]; /* NULL for one that does not give way */
    vec3 arms[2];
    vec3 normal;  /* toward the first */
    vec3 carried; /* the first's velocity less the second's, as far as they do not give way */
    float depth, pushed;
    vec3 rubbed;
};

static void add_touch(Bodies *bodies, Body *first, Body *second, vec3 point, const vec3 normal, float depth)
{
    if (bodies->touch_count == MOST_TOUCHES) return;
    Touch *touch = &bodies->touches[bodies->touch_count++];
    *touch = (Touch){{first, second}, .normal = {normal[0], normal[1], normal[2]}, .depth = depth};
    for (int side = 0; side < 2; side++) {
        Body *body = touch->bodies[side];
        if (!body) continue;
        for (int axis = 0; axis < 3; axis++) touch->arms[side][axis] = (float)(point[axis] - body->centre[axis]);
        if (body->per_mass > 0) continue;
        vec3 velocity;
        probe_velocity(&body->probe, point, velocity);
        glm_vec3_muladds(velocity, side ? -1 : 1, touch->carried);
        touch->bodies[side] = NULL;
    }
}

static bool is_near(const Body *body, const float point[3], const float reach[3])
{
    for (int axis = 0; axis < 3; axis++)
        if (fabsf(point[axis] - body->probe.shape.centre[axis]) > body->reach[axis] + reach[axis]) return false;
    return true;
}

static void place_point(const Body *body, const Movement *movement, int index, vec3 point)
{
    glm_vec3_copy(body->points[index], point);
    shape_turn(&body->probe.shape, 1, point);
    for (int axis = 0; axis < 3; axis++) point[axis] += (float)(movement->keys[axis] + movement->lag[axis]);
}

/* Bodies do not come back in at a periodic wall, so it holds them. */
static void touch_walls(Bodies *bodies, int index)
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
            place_point(body, &bodies->shapes->movements[index], i, point);
            if (inward * (at - point[axis]) >= 0)
                add_touch(bodies, body, NULL, point, normal, inward * (at - point[axis]));
        }
    }
}

static void touch_other(Bodies *bodies, int index, Body *other)
{
    Body *body = &bodies->at[index];
    if (body == other || body->per_mass + other->per_mass == 0 ||
        !is_near(other, body->probe.shape.centre, body->reach))
        return;
    for (int i = 0; i < body->point_count; i++) {
        vec3 point, normal;
        place_point(body, &bodies->shapes->movements[index], i, point);
        const float depth = is_near(other, point, GLM_VEC3_ZERO) ? -probe_distance(&other->probe, point) : 0;
        if (depth <= 0) continue;
        probe_outward(&other->probe, point, body->cell / 4, normal);
        add_touch(bodies, body, other, point, normal, depth);
    }
}

static void parting_velocity(Touch *touch, vec3 velocity)
{
    glm_vec3_copy(touch->carried, velocity);
    for (int side = 0; side < 2; side++) {
        if (!touch->bodies[side]) continue;
        vec3 own;
        glm_vec3_cross(touch->bodies[side]->spin, touch->arms[side], own);
        glm_vec3_add(own, touch->bodies[side]->velocity, own);
        glm_vec3_muladds(own, side ? -1 : 1, velocity);
    }
}

/* The speed that a unit impulse along `direction` gives. */
static float give_along(Touch *touch, vec3 direction)
{
    float give = 1e-30F;
    for (int side = 0; side < 2; side++) {
        if (!touch->bodies[side]) continue;
        vec3 moment, turn;
        glm_vec3_cross(touch->arms[side], direction, moment);
        glm_mat3_mulv(touch->bodies[side]->per_inertia, moment, turn);
        give += touch->bodies[side]->per_moving_mass + glm_vec3_dot(moment, turn);
    }
    return give;
}

static void apply(Touch *touch, vec3 direction, float impulse)
{
    for (int side = 0; side < 2; side++, impulse = -impulse) {
        Body *body = touch->bodies[side];
        if (!body) continue;
        vec3 moment, turn;
        glm_vec3_cross(touch->arms[side], direction, moment);
        glm_mat3_mulv(body->per_inertia, moment, turn);
        glm_vec3_muladds(direction, impulse * body->per_moving_mass, body->velocity);
        glm_vec3_muladds(turn, impulse, body->spin);
    }
}

static void resolve(Touch *touch, float cell, float time_step)
{
    vec3 velocity, change;
    parting_velocity(touch, velocity);
    const float wanted = glm_clamp(0.1F * (touch->depth - slack * cell), 0, fastest_parting * cell) / time_step;
    const float parting = glm_vec3_dot(velocity, touch->normal);
    const float push = fmaxf((wanted - parting) / give_along(touch, touch->normal), -touch->pushed);
    touch->pushed += push;
    apply(touch, touch->normal, push);

    glm_vec3_muladds(touch->normal, -parting, velocity);
    const float sliding = glm_vec3_norm(velocity);
    if (sliding < 1e-6F * cell) return;
    glm_vec3_divs(velocity, sliding, velocity);
    glm_vec3_copy(touch->rubbed, change);
    glm_vec3_muladds(velocity, -sliding / give_along(touch, velocity), touch->rubbed);
    glm_vec3_scale(touch->rubbed, fminf(friction * touch->pushed / (glm_vec3_norm(touch->rubbed) + 1e-30F), 1),
                   touch->rubbed);
    glm_vec3_sub(touch->rubbed, change, change);
    apply(touch, change, 1);
}

bool bodies_touch(Bodies *bodies, double time_step, Error *error)
{
    const Scene *scene = bodies->shapes->scene;
    if (!bodies->touches && !(bodies->touches = malloc(MOST_TOUCHES * sizeof(Touch)))) return OUT_OF_MEMORY(error);
    bodies->touch_count = 0;
    for (int i = 0; i < scene->obstacles.count; i++)
        if (bodies->at[i].per_mass > 0) touch_walls(bodies, i);
    for (int i = 0; i < scene->obstacles.count; i++)
        for (int other = 0; other < scene->obstacles.count; other++) touch_other(bodies, i, &bodies->at[other]);
    /* To and fro, so that no side is favoured. */
    for (int round = 0, count = bodies->touch_count; round < ROUNDS; round++)
        for (int i = 0; i < count; i++)
            resolve(&bodies->touches[round % 2 ? count - 1 - i : i], (float)scene_cell_size(scene), (float)time_step);
    return true;
}
