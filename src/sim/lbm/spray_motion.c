/* The motion of spray particles between two exchanges with the liquid: gravity, drag, and collisions. */
#include "core/base/numbers.h"
#include "sim/lbm/spray.h"
#include "sim/shapes/probe.h"

/* Air slows a sphere of water by (3/8) Cd (ρ_air / ρ_water) v² / r, with Cd = 0.5. Radii are scaled for this so that
 * no drop exceeds the largest raindrop: a larger particle stands for several of those. */
static const float drag_at_unit_radius = 3.0F / 8 * 0.5F * 1.2F / 1000, largest_raindrop = 0.0025F; /* m */
static const float longest_move = 0.7F; /* cells in a substep, so that a drop does not tunnel through a solid */

typedef struct {
    int count;
    ShapeProbe probes[MAX_PARTS];
    vec3 reaches[MAX_PARTS];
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

static void collide_with_solids(const SpraySolids *solids, SprayParticle *particle, float cell)
{
    for (int i = 0; i < solids->count; i++) {
        const ShapeProbe *probe = &solids->probes[i];
        vec3 away, outward;
        glm_vec3_sub(particle->position, (float *)probe->shape.centre, away);
        const float *reach = solids->reaches[i];
        if (fabsf(away[0]) > reach[0] || fabsf(away[1]) > reach[1] || fabsf(away[2]) > reach[2]) continue;
        const float distance = probe_distance(probe, particle->position);
        if (distance > 0) continue;
        probe_normal(probe, particle->position, cell / 2, outward);
        glm_vec3_muladds(outward, 0.3F * cell - distance, particle->position);
        probe_velocity(probe, particle->position, away);
        glm_vec3_sub(away, particle->velocity, away);
        glm_vec3_muladds(outward, fmaxf(glm_vec3_dot(away, outward), 0), particle->velocity);
        particle->rests = true;
    }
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
    const float seconds = (float)(lbm->time - spray->time), cell = (float)lbm->cell_size;
    spray->time = lbm->time;
    SpraySolids solids = {0};
    solids.count = spray->drop_count ? lbm->scene->obstacles.count : 0; /* foam does not collide */
    for (int i = 0; i < solids.count; i++) {
        solids.probes[i] = probe_of(lbm->shapes, lbm->shapes->obstacles[i]);
        shape_half_extents(&solids.probes[i].shape, solids.reaches[i]);
    }
    for (SprayParticle *particle = spray->particles; particle && particle < spray->particles + spray->count;
         particle++) {
        particle->rests = false;
        if (particle->mass > 0) fall(lbm, particle, seconds);
        if (particle->mass == 0) particle->life -= seconds / (float)lbm->scene->spray.lifetime;
        const float substeps = solids.count ? glm_vec3_norm(particle->velocity) * seconds / (longest_move * cell) : 0;
        const int moves = (int)clamp(ceilf(substeps), 1, 16);
        for (int move = 0; move < moves; move++) {
            glm_vec3_muladds(particle->velocity, seconds / (float)moves, particle->position);
            if (particle->mass > 0) collide_with_solids(&solids, particle, cell);
        }
        if (collide_with_walls(lbm, particle)) continue;
        lbm->mass_left += particle->mass;
        particle->mass = particle->life = 0;
    }
}
