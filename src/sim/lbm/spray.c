#include "sim/lbm/spray.h"

#include <stdlib.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/compute/merge.h"
#include "kernels/sim/lbm/spray.h"
#include "sim/lbm/setting.h"
#include "sim/lbm/share.h"

/* For each surface cell, while a fall crosses a cell, at eddies whose square is gravity times a cell above calm. */
static const double drop_rate = 0.25, fleck_rate = 0.6;
static const float dry_fading = 8; /* times as fast, for foam that the water has left */

/* The specks that lie in tiles, in the tiles' order. */
typedef struct {
    int *starts, *tiles, *cells, *owners;
    SprayQuery *queries;
} Round;

static float chance(uint32_t *rng_seed)
{
    return hash_unit(*rng_seed = hash_mix(*rng_seed + 0x9e3779b9U));
}

static bool add_speck(Spray *spray, SprayParticle speck, Error *error)
{
    if (spray->count == spray->room) {
        SprayParticle *grown = realloc(spray->specks, (size_t)(2 * spray->room + 256) * sizeof *grown);
        if (!grown) return OUT_OF_MEMORY(error);
        spray->specks = grown;
        spray->room = 2 * spray->room + 256;
    }
    spray->specks[spray->count++] = speck;
    return true;
}

static bool has_room(const Water *water, bool for_drops)
{
    const Spray *spray = &water->spray;
    const int most = water->scene->spray.count, own = for_drops ? spray->drop_count : spray->count - spray->drop_count;
    return spray->count < most && 4.0 * own < 3.0 * most;
}

static double cell_mass(const Water *water)
{
    return water->scene->water.density * pow(water->cell_size, water->dimensions);
}

/* Of a ball of radius 1. */
static double ball_volume(const Water *water)
{
    return water->dimensions == 3 ? 4 * M_PI / 3 : M_PI;
}

static SprayParameters spraying_of(const Water *water, int stamp)
{
    const Scene *scene = water->scene;
    const double gravity = vector_length(scene->domain.gravity.at);
    const double unit = (gravity > 0 ? gravity : 9.81) * water->time_step / water_speed_unit(water);
    const double falls = TILE_UPDATE_INTERVAL * sqrt(unit);
    return (SprayParameters){(float)(has_room(water, true) * scene->spray.drops * drop_rate * falls),
                      (float)(has_room(water, false) * scene->spray.foam * fleck_rate * falls),
                      (float)(scene->spray.calm * scene->spray.calm * unit),
                      (float)unit,
                      (float)(ball_volume(water) * pow(scene->spray.size, water->dimensions)),
                      setting_physics(water).down,
                      stamp,
                      hash_pair((uint32_t)scene->domain.seed, (uint32_t)water->steps)};
}

static bool list_visits(Water *water, Round *round, Error *error)
{
    Spray *spray = &water->spray;
    const Tiles *tiles = &water->tiles;
    tile_map_clear(&spray->numbers);
    for (int i = 0; i < tiles->count; i++)
        if (!tile_map_put(&spray->numbers, tiles_key_of(tiles, &tiles->list[i], TILE_SELF), i, error)) return false;
    for (int i = 0; i < spray->count; i++) {
        TileKey key;
        SprayParticle *speck = &spray->specks[i];
        const bool is_within = speck->life > 0 && spray_locate(water, speck->position, &key, &round->cells[i]);
        round->tiles[i] = is_within ? tile_map_get(&spray->numbers, key) : -1;
        if (round->tiles[i] >= 0) round->starts[round->tiles[i] + 2]++;
        if (round->tiles[i] < 0 && speck->mass == 0) speck->life = 0;
    }
    for (int i = 0; i < tiles->count; i++) round->starts[i + 2] += round->starts[i + 1];
    const double per_mass = 1 / cell_mass(water);
    for (int i = 0; i < spray->count; i++) {
        if (round->tiles[i] < 0) continue;
        const int slot = round->starts[round->tiles[i] + 1]++;
        round->owners[slot] = i;
        round->queries[slot] =
            (SprayQuery){round->cells[i], spray->specks[i].rests, .mass = (float)(spray->specks[i].mass * per_mass)};
    }
    return true;
}

static void hold(Compute *compute, cl_mem *buffer, size_t *room, size_t bytes, const void *values)
{
    if (bytes > *room || !*buffer) {
        compute_release(compute, buffer);
        *buffer = compute_raw_buffer(compute, *room = bytes + bytes / 4 + 64);
    }
    if (values && bytes) compute_write(compute, *buffer, 0, bytes, values);
}

/* Foam wanders a little, or it would gather on the lines between cells. */
static void ride(const Water *water, SprayParticle *fleck, const SprayQuery *query, int down, uint32_t *rng_seed)
{
    const float cell = (float)water->cell_size, unit = (float)water_speed_unit(water);
    if (query->surface_height == NO_SURFACE) {
        fleck->life -= dry_fading * TILE_UPDATE_INTERVAL * (float)(water->time_step / water->scene->spray.lifetime);
        return;
    }
    const float wander = glm_vec3_norm((float *)query->velocity);
    for (int axis = 0; axis < min_int(water->dimensions, 3); axis++)
        fleck->velocity[axis] = unit * (query->velocity[axis] + wander * (chance(rng_seed) - 0.5F));
    if (down < 0) return;
    float *height = &fleck->position[down / 2];
    *height = cell * (floorf(*height / cell) + (down % 2 ? 1 - query->surface_height : query->surface_height));
}

static void hear_answers(Water *water, const Round *round, SprayParameters parameters)
{
    Spray *spray = &water->spray;
    const bool leaves_foam = has_room(water, false);
    uint32_t rng_seed = parameters.rng_seed;
    for (int slot = 0; slot < round->starts[water->tiles.count]; slot++) {
        SprayParticle *speck = &spray->specks[round->owners[slot]];
        const SprayQuery *query = &round->queries[slot];
        if (query->mass > 0) continue;
        if (speck->mass > 0)
            speck->life = leaves_foam && query->surface_height != NO_SURFACE && chance(&rng_seed) < water->scene->spray.foam
                              ? 0.5F + 0.5F * chance(&rng_seed)
                              : 0;
        speck->mass = 0;
        ride(water, speck, query, parameters.down, &rng_seed);
    }
}

static bool add_shed(Water *water, const SprayEmission *emission, int index, uint32_t *rng_seed, Error *error)
{
    const int *corner = water->tiles.list[index / TILE_ROW_COUNT].corner, row = index % TILE_ROW_COUNT;
    const int cell[3] = {corner[0] + emission->x, corner[1] + row % water->tiles.shape[1],
                         corner[2] + row / water->tiles.shape[1]};
    const float size = (float)water->cell_size, unit = (float)water_speed_unit(water);
    const float radius = size * (float)pow(emission->drop_mass / ball_volume(water), 1.0 / water->dimensions);
    for (int k = 0; k < emission->drops + emission->foam; k++) {
        const float flies = k < emission->drops ? 1 : 0, kick = flies * emission->eddy_speed;
        SprayParticle speck = {.mass = flies * (float)(emission->drop_mass * cell_mass(water)),
                               .radius = radius,
                               .life = 1 - (1 - flies) * 0.6F * chance(rng_seed)};
        glm_vec3_copy((float *)emission->dye, speck.dye);
        for (int axis = 0; axis < min_int(water->dimensions, 3); axis++) {
            speck.position[axis] =
                size * ((float)cell[axis] + chance(rng_seed) + 0.5F * flies * emission->outward[axis]);
            speck.velocity[axis] =
                unit * (emission->velocity[axis] + kick * (emission->outward[axis] + chance(rng_seed) - 0.5F));
        }
        if (!add_speck(&water->spray, speck, error)) return false;
    }
    return true;
}

typedef struct {
    int row;
    SprayEmission emission;
} ShedRow;

static int by_row(const void *first, const void *second)
{
    return ((const ShedRow *)first)->row - ((const ShedRow *)second)->row;
}

/* Of this rank's rows. `to` may be NULL. */
static int list_shed(const Tiles *tiles, const SprayEmission *emissions, ShedRow *to)
{
    int count = 0;
    for (int i = 0; emissions && i < tiles->count * TILE_ROW_COUNT; i++) {
        if (tiles->list[i / TILE_ROW_COUNT].ownership == NOT_OWNED || !(emissions[i].drops || emissions[i].foam)) continue;
        if (to) to[count] = (ShedRow){i, emissions[i]};
        count++;
    }
    return count;
}

/* Every rank has all the specks. */
static bool add_all_shed(Water *water, uint32_t rng_seed, Error *error)
{
    Communicator *communicator = water->tiles.communicator;
    const SprayEmission *emissions = compute_map(water->compute, water->spray.emissions);
    double counts[MOST_RANKS];
    communicator_gather(communicator, list_shed(&water->tiles, emissions, NULL), counts);
    size_t first = 0, count = 0;
    for (int rank = 0; rank < (communicator ? communicator->size : 1); count += (size_t)counts[rank++])
        if (communicator && rank == communicator->rank) first = count;
    ShedRow *rows = calloc(count + 1, sizeof *rows);
    if (rows) list_shed(&water->tiles, emissions, rows + first);
    compute_unmap(water->compute, water->spray.emissions, emissions);
    if (!rows) return OUT_OF_MEMORY(error);
    communicator_merge(communicator, rows, count * sizeof *rows, MERGE_BITS);
    qsort(rows, count, sizeof *rows, by_row);
    bool good = compute_check(water->compute, error);
    for (size_t i = 0; good && i < count; i++) good = add_shed(water, &rows[i].emission, rows[i].row, &rng_seed, error);
    free(rows);
    return good;
}

static bool meet_water(Water *water, Round *round, int stamp, Error *error)
{
    Spray *spray = &water->spray;
    Compute *compute = water->compute;
    if (!list_visits(water, round, error)) return false;
    const int rows = water->tiles.count * TILE_ROW_COUNT;
    const size_t visit_bytes = (size_t)round->starts[water->tiles.count] * sizeof(SprayQuery);
    hold(compute, &spray->starts, &spray->starts_bytes, (size_t)(water->tiles.count + 1) * sizeof(int), round->starts);
    hold(compute, &spray->queries, &spray->visits_bytes, visit_bytes, round->queries);
    hold(compute, &spray->emissions, &spray->sheddings_bytes, (size_t)rows * sizeof(SprayEmission), NULL);
    const SprayParameters parameters = spraying_of(water, stamp);
    const Changes answers = changes_begin(water->tiles.communicator, compute, spray->queries, visit_bytes);
    const uint32_t flows = planes_from(water->tiles.layout.moments + 1, water->dimensions);
    HALO_LAUNCH(&water->tiles, 0, flows, water_program(water, "kernels/sim/lbm/spray.cl"), "exchange_spray", parameters,
                spray->starts, spray->queries, spray->emissions);
    changes_merge(answers);
    if (visit_bytes) compute_read(compute, spray->queries, 0, visit_bytes, round->queries);
    hear_answers(water, round, parameters);
    return add_all_shed(water, ~parameters.rng_seed, error);
}

static void drop_the_spent(Spray *spray)
{
    int kept = spray->drop_count = 0;
    for (int i = 0; i < spray->count; i++) {
        if (spray->specks[i].life <= 0) continue;
        spray->drop_count += spray->specks[i].mass > 0;
        spray->specks[kept++] = spray->specks[i];
    }
    spray->count = kept;
}

bool spray_step(Water *water, int stamp, Error *error)
{
    Spray *spray = &water->spray;
    const SpraySettings *settings = &water->scene->spray;
    if (water->steps % TILE_UPDATE_INTERVAL || (!spray->count && settings->drops == 0 && settings->foam == 0))
        return true;
    compute_stage(water->compute, "spray");
    spray_fly(water);
    const size_t count = (size_t)spray->count + 1;
    Round round = {calloc((size_t)water->tiles.count + 2, sizeof(int)), calloc(count, sizeof(int)),
                   calloc(count, sizeof(int)), calloc(count, sizeof(int)), calloc(count, sizeof(SprayQuery))};
    const bool good = round.starts && round.tiles && round.cells && round.owners && round.queries
                          ? meet_water(water, &round, stamp, error)
                          : OUT_OF_MEMORY(error);
    void *const arrays[] = {round.starts, round.tiles, round.cells, round.owners, round.queries};
    for (int i = 0; i < COUNT_OF(arrays); i++) free(arrays[i]);
    drop_the_spent(spray);
    return good;
}

double spray_mass(const Spray *spray)
{
    double mass = 0;
    for (int i = 0; i < spray->count; i++) mass += spray->specks[i].mass;
    return mass;
}

void spray_release(Spray *spray, Compute *compute)
{
    free(spray->specks);
    tile_map_free(&spray->numbers);
    compute_release(compute, &spray->starts);
    compute_release(compute, &spray->queries);
    compute_release(compute, &spray->emissions);
    *spray = (Spray){0};
}
