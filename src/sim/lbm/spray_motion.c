/* The motion of spray particles between two exchanges with the liquid: gravity, drag, and collisions. */
#include "core/base/numbers.h"
#include "sim/lbm/spray.h"
#include "sim/shapes/probe.h"

/* Air slows a sphere of water by (3/8) Cd (ρ_air / ρ_water) v² / r, with Cd = 0.5. Radii are scaled for this so that
 * no drop exceeds the largest raindrop: a larger particle stands for several of those. */
static const float drag_at_unit_radius = 3.0F / 8 * 0.5F * 1.2F / 1000, largest_raindrop = 0.0025F; /* m */
/* Cells in a substep. A particle then stays short of the middle of the thinnest wall, and is put back on its own side.
 */
static const float longest_move = 0.45F;
enum { MOST_MOVES = 1024 };

typedef struct {
    int count;
    ShapeProbe probes[MAX_PARTS];
    vec3 reaches[MAX_PARTS];
    float speed; /* of the fastest, in m/s */
} SpraySolids;

bool spray_locate(const LbmSolver *lbm, const float position[3], TileKey *key, int *cell)
{
    *key = (TileKey){.level = 0};
    *cell = 0;
    const Bounds *bounds = &lbm->tiles.bounds;
    for (int axis = 2; axis >= 0; axis--) {
        const double at = floor(position[axis] / lbm->cell_size);
        if (!(at >= bounds->low[axis] && at < bounds->high[axis])) return false;
        key->at[axis] = divide_down((int)at, lbm->tiles.shape[axis]);
        *cell = (*cell - key->at[axis]) * lbm->tiles.shape[axis] + (int)at;
    }
    return true;
}

/* Wraps or stops a particle at the walls. Returns false if it has left the domain. */
static bool collide_with_walls(const LbmSolver *lbm, SprayParticle *particle)
{
    const Bounds *bounds = &lbm->tiles.bounds;
    const float cell = (float)lbm->cell_size;
    for (int axis = 0; axis < min_int(lbm->dimensions, 3); axis++) {
        const float low = (float)bounds->low[axis] * cell, high = (float)bounds->high[axis] * cell,
                    at = particle->position[axis];
        if (at >= low && at < high) continue;
        const int type = lbm->scene->walls[2 * axis + (at >= high)].type;
        if (type == WALL_OPEN || type == WALL_NONE || !isfinite(at)) return false;
        const float wrapped = type == WALL_PERIODIC ? at - floorf(at / high) * high : at;
        particle->position[axis] = glm_clamp(wrapped, low + 0.02F * cell, high - 0.02F * cell);
        if (type == WALL_PERIODIC) continue;
        particle->velocity[axis] = 0;
        particle->rests = true;
    }
    return true;
}

/* Whether a position is within `margin` metres of a solid's bounding box. */
static bool is_near(const SpraySolids *solids, int solid, const float position[3], float margin)
{
    const float *centre = solids->probes[solid].shape.centre, *reach = solids->reaches[solid];
    return fabsf(position[0] - centre[0]) <= reach[0] + margin && fabsf(position[1] - centre[1]) <= reach[1] + margin &&
           fabsf(position[2] - centre[2]) <= reach[2] + margin;
}

/* Puts a particle that is inside a solid outside it, and then returns true. The solids have the poses that they reach
 * `seconds_left` after the particle's present time. */
static bool collide_with_solids(const SpraySolids *solids, SprayParticle *particle, float cell, float seconds_left)
{
    bool collides = false;
    for (int i = 0; i < solids->count; i++) {
        if (!is_near(solids, i, particle->position, solids->speed * seconds_left)) continue;
        const ShapeProbe *probe = &solids->probes[i];
        vec3 carried, velocity = {0}, outward;
        glm_vec3_copy(particle->position, carried);
        if (probe->shape.has_moved) probe_velocity(probe, carried, velocity);
        glm_vec3_muladds(velocity, seconds_left, carried);
        const float distance = probe_distance(probe, carried);
        if (distance > 0) continue;
        probe_normal(probe, carried, cell / 2, outward);
        glm_vec3_muladds(outward, 0.3F * cell - distance, particle->position);
        glm_vec3_sub(velocity, particle->velocity, velocity);
        glm_vec3_muladds(outward, fmaxf(glm_vec3_dot(velocity, outward), 0), particle->velocity);
        particle->rests = collides = true;
    }
    return collides;
}

/* Returns false if the particle has left the domain. */
static bool move(const LbmSolver *lbm, const SpraySolids *solids, SprayParticle *particle, float seconds)
{
    const float cell = (float)lbm->cell_size, closing = (glm_vec3_norm(particle->velocity) + solids->speed) * seconds;
    bool may_collide = false;
    for (int i = 0; i < solids->count && !may_collide; i++)
        may_collide = is_near(solids, i, particle->position, closing);
    const int moves = may_collide ? (int)clamp(ceilf(closing / (longest_move * cell)), 1, MOST_MOVES) : 1;
    const float substep = seconds / (float)moves;
    for (int left = moves - 1; left >= 0; left--) {
        vec3 before;
        glm_vec3_copy(particle->position, before);
        glm_vec3_muladds(particle->velocity, substep, particle->position);
        if (!collide_with_walls(lbm, particle)) return false;
        if (!may_collide || !collide_with_solids(solids, particle, cell, substep * (float)left)) continue;
        if (!collide_with_walls(lbm, particle)) return false;
        /* In a wedge, each side would push the particle deeper into the other, so it stays where it was. */
        if (collide_with_solids(solids, particle, cell, substep * (float)left))
            glm_vec3_copy(before, particle->position);
    }
    return true;
}

static void fall(const LbmSolver *lbm, SprayParticle *drop, float seconds)
{
    const Scene *scene = lbm->scene;
    const float largest = (float)(scene->spray.size * lbm->cell_size);
    const float radius = drop->radius * fminf(largest_raindrop / largest, 1);
    const float drag = (float)scene->spray.drag * drag_at_unit_radius / radius * glm_vec3_norm(drop->velocity);
    for (int axis = 0; axis < min_int(lbm->dimensions, 3); axis++)
        drop->velocity[axis] =
            (drop->velocity[axis] + seconds * (float)scene->domain.gravity.at[axis]) / (1 + seconds * drag);
}

void spray_advance(LbmSolver *lbm)
{
    Spray *spray = &lbm->spray;
    const float seconds = (float)(lbm->time - spray->time);
    spray->time = lbm->time;
    SpraySolids solids = {spray->count ? lbm->scene->obstacles.count : 0,
                          .speed = (float)shapes_max_speed(lbm->shapes)};
    for (int i = 0; i < solids.count; i++) {
        solids.probes[i] = probe_of(lbm->shapes, lbm->shapes->obstacles[i]);
        shape_half_extents(&solids.probes[i].shape, solids.reaches[i]);
    }
    for (SprayParticle *particle = spray->particles; particle && particle < spray->particles + spray->count;
         particle++) {
        particle->rests = false;
        if (particle->mass > 0) fall(lbm, particle, seconds);
        if (particle->mass == 0) particle->life -= seconds / (float)lbm->scene->spray.lifetime;
        if (move(lbm, &solids, particle, seconds)) continue;
        lbm->mass_left += particle->mass;
        particle->mass = particle->life = 0;
    }
}
