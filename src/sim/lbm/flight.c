/* Specks between two visits to the water. */
#include "core/base/numbers.h"
#include "sim/lbm/water.h"
#include "sim/shapes/probe.h"

/* Drag on a ball of water, as Cd = 0.5 gives it. A larger drop stands for several of the largest that rain has. */
static const float drag_at_unit_radius = 3.0F / 8 * 0.5F * 1.2F / 1000, largest_raindrop = 0.0025F; /* m */
static const float longest_move = 0.7F; /* cells; no wall is thinner */

typedef struct {
    int count;
    Probe probes[MAX_PARTS];
    vec3 reaches[MAX_PARTS];
} Solids;

bool spray_locate(const Water *water, const float position[3], TileKey *key, int *cell)
{
    *key = (TileKey){.level = 0};
    *cell = 0;
    const Bounds *bounds = &water->tiles.bounds;
    for (int axis = 2; axis >= 0; axis--) {
        const double at = floor(position[axis] / water->cell_size);
        if (!(at >= bounds->low[axis] && at < bounds->high[axis])) return false;
        key->at[axis] = divide_down((int)at, water->tiles.shape[axis]);
        *cell = (*cell - key->at[axis]) * water->tiles.shape[axis] + (int)at;
    }
    return true;
}

/* False if it has left the world. */
static bool meet_walls(const Water *water, SprayParticle *speck)
{
    const Bounds *bounds = &water->tiles.bounds;
    const float cell = (float)water->cell_size;
    for (int axis = 0; axis < min_int(water->dimensions, 3); axis++) {
        const float low = (float)bounds->low[axis] * cell, high = (float)bounds->high[axis] * cell,
                    at = speck->position[axis];
        if (at >= low && at < high) continue;
        const int type = water->scene->walls[2 * axis + (at >= high)].type;
        if (type == WALL_OPEN || type == WALL_NONE || !isfinite(at)) return false;
        const float wrapped = type == WALL_PERIODIC ? at - floorf(at / high) * high : at;
        speck->position[axis] = glm_clamp(wrapped, low + 0.02F * cell, high - 0.02F * cell);
        if (type != WALL_PERIODIC) speck->velocity[axis] = 0, speck->rests = true;
    }
    return true;
}

static void meet_solids(const Solids *solids, SprayParticle *speck, float cell)
{
    for (int i = 0; i < solids->count; i++) {
        const Probe *probe = &solids->probes[i];
        vec3 away, outward;
        glm_vec3_sub(speck->position, (float *)probe->shape.centre, away);
        const float *reach = solids->reaches[i];
        if (fabsf(away[0]) > reach[0] || fabsf(away[1]) > reach[1] || fabsf(away[2]) > reach[2]) continue;
        const float distance = probe_distance(probe, speck->position);
        if (distance > 0) continue;
        probe_outward(probe, speck->position, cell / 2, outward);
        glm_vec3_muladds(outward, 0.3F * cell - distance, speck->position);
        probe_velocity(probe, speck->position, away);
        glm_vec3_sub(away, speck->velocity, away);
        glm_vec3_muladds(outward, fmaxf(glm_vec3_dot(away, outward), 0), speck->velocity);
        speck->rests = true;
    }
}

static void fall(const Water *water, SprayParticle *drop, float seconds)
{
    const Scene *scene = water->scene;
    const float largest = (float)(scene->spray.size * water->cell_size);
    const float radius = drop->radius * fminf(largest_raindrop / largest, 1);
    const float drag = (float)scene->spray.drag * drag_at_unit_radius / radius * glm_vec3_norm(drop->velocity);
    for (int axis = 0; axis < min_int(water->dimensions, 3); axis++)
        drop->velocity[axis] =
            (drop->velocity[axis] + seconds * (float)scene->domain.gravity.at[axis]) / (1 + seconds * drag);
}

void spray_fly(Water *water)
{
    Spray *spray = &water->spray;
    const float seconds = (float)(water->time - spray->time), cell = (float)water->cell_size;
    spray->time = water->time;
    Solids solids = {0};
    solids.count = water->scene->obstacles.count;
    for (int i = 0; i < solids.count; i++) {
        solids.probes[i] = probe_of(water->shapes, water->shapes->obstacles[i]);
        shape_reach(&solids.probes[i].shape, solids.reaches[i]);
    }
    for (SprayParticle *speck = spray->specks; speck && speck < spray->specks + spray->count; speck++) {
        speck->rests = false;
        if (speck->mass > 0) fall(water, speck, seconds);
        if (speck->mass == 0) speck->life -= seconds / (float)water->scene->spray.lifetime;
        const float way = solids.count ? glm_vec3_norm(speck->velocity) * seconds / (longest_move * cell) : 0;
        const int moves = (int)clamp(ceilf(way), 1, 16);
        for (int move = 0; move < moves; move++) {
            glm_vec3_muladds(speck->velocity, seconds / (float)moves, speck->position);
            if (speck->mass > 0) meet_solids(&solids, speck, cell);
        }
        if (meet_walls(water, speck)) continue;
        water->mass_left += speck->mass;
        speck->mass = speck->life = 0;
    }
}
