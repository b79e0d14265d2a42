#include "sim/lbm/spray.h"

#include <stdlib.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/compute/merge.h"
#include "kernels/sim/lbm/spray.h"
#include "sim/lbm/decomposition.h"
#include "sim/lbm/parameters.h"

/* Particles from an interface cell in the time sqrt(Δx / g), when its squared eddy speed is g Δx above the
 * threshold. */
static const double drop_rate = 0.25, foam_rate = 0.6;
static const float dry_fading = 8; /* how much faster foam fades where the liquid has left it */

/* The queries of one exchange with the liquid, sorted by tile with a counting sort. */
typedef struct {
    int *starts;        /* each tile's first query */
    int *tiles, *cells; /* for each particle; the tile is -1 where there is none */
    int *owners;        /* for each query, its particle */
    SprayQuery *queries;
} Queries;

static float random_unit(uint32_t *rng_seed)
{
    return hash_unit(*rng_seed = hash_mix(*rng_seed + 0x9e3779b9U));
}

static bool add_particle(Spray *spray, SprayParticle particle, Error *error)
{
    if (spray->count == spray->room) {
        SprayParticle *grown = realloc(spray->particles, (size_t)(2 * spray->room + 256) * sizeof *grown);
        if (!grown) return OUT_OF_MEMORY(error);
        spray->particles = grown;
        spray->room = 2 * spray->room + 256;
    }
    spray->particles[spray->count++] = particle;
    return true;
}

/* `spray.count` stops the emission, and removes nothing. Drops and foam may each take three quarters of it. */
static bool has_room(const LbmSolver *lbm, bool for_drops)
{
    const Spray *spray = &lbm->spray;
    const int most = lbm->scene->spray.count, own = for_drops ? spray->drop_count : spray->count - spray->drop_count;
    return spray->count < most && 4.0 * own < 3.0 * most;
}

/* Returns the volume of a sphere of radius 1; in 2D, the area of a disc. */
static double ball_volume(const LbmSolver *lbm)
{
    return lbm->dimensions == 3 ? 4 * M_PI / 3 : M_PI;
}

static SprayParameters spray_parameters(const LbmSolver *lbm, int stamp)
{
    const Scene *scene = lbm->scene;
    const double gravity = vector_length(scene->domain.gravity.at);
    const double unit = (gravity > 0 ? gravity : 9.81) * lbm->time_step / lbm_speed_unit(lbm);
    const double falls = TILE_UPDATE_INTERVAL * sqrt(unit);
    return (SprayParameters){(float)(has_room(lbm, true) * scene->spray.drops * drop_rate * falls),
                             (float)(has_room(lbm, false) * scene->spray.foam * foam_rate * falls),
                             (float)(scene->spray.calm * scene->spray.calm * unit),
                             (float)unit,
                             (float)(ball_volume(lbm) * pow(scene->spray.size, lbm->dimensions)),
                             lbm_parameters(lbm).down,
                             stamp,
                             hash_pair((uint32_t)scene->domain.seed, (uint32_t)lbm->steps)};
}

static bool list_queries(LbmSolver *lbm, Queries *round, Error *error)
{
    Spray *spray = &lbm->spray;
    const Tiles *tiles = &lbm->tiles;
    tile_map_clear(&spray->numbers);
    for (int i = 0; i < tiles->count; i++)
        if (!tile_map_put(&spray->numbers, tiles_key_of(tiles, &tiles->list[i], TILE_SELF), i, error)) return false;
    for (int i = 0; i < spray->count; i++) {
        TileKey key;
        SprayParticle *particle = &spray->particles[i];
        const bool is_within = particle->life > 0 && spray_locate(lbm, particle->position, &key, &round->cells[i]);
        round->tiles[i] = is_within ? tile_map_get(&spray->numbers, key) : -1;
        if (round->tiles[i] >= 0) round->starts[round->tiles[i] + 2]++;
        if (round->tiles[i] < 0 && particle->mass == 0) particle->life = 0;
    }
    for (int i = 0; i < tiles->count; i++) round->starts[i + 2] += round->starts[i + 1];
    const double per_mass = 1 / lbm_cell_mass(lbm);
    for (int i = 0; i < spray->count; i++) {
        if (round->tiles[i] < 0) continue;
        const int slot = round->starts[round->tiles[i] + 1]++;
        round->owners[slot] = i;
        round->queries[slot] = (SprayQuery){round->cells[i], spray->particles[i].rests,
                                            .mass = (float)(spray->particles[i].mass * per_mass)};
    }
    return true;
}

/* Grows a device buffer to hold `bytes`, and uploads `values` unless that is NULL. */
static void upload(Compute *compute, cl_mem *buffer, size_t *room, size_t bytes, const void *values)
{
    if (bytes > *room || !*buffer) {
        compute_release(compute, buffer);
        *buffer = compute_raw_buffer(compute, *room = bytes + bytes / 4 + 64);
    }
    if (values && bytes) compute_write(compute, *buffer, 0, bytes, values);
}

/* Puts foam on the surface, with the liquid's velocity. A little jitter keeps it from gathering on the cells' faces. */
static void follow_surface(const LbmSolver *lbm, SprayParticle *foam, const SprayQuery *query, int down,
                           uint32_t *rng_seed)
{
    const float cell = (float)lbm->cell_size, unit = (float)lbm_speed_unit(lbm);
    if (query->surface_height == NO_SURFACE) {
        foam->life -= dry_fading * TILE_UPDATE_INTERVAL * (float)(lbm->time_step / lbm->scene->spray.lifetime);
        return;
    }
    const float wander = glm_vec3_norm((float *)query->velocity);
    for (int axis = 0; axis < min_int(lbm->dimensions, 3); axis++)
        foam->velocity[axis] = unit * (query->velocity[axis] + wander * (random_unit(rng_seed) - 0.5F));
    if (down < 0) return;
    float *height = &foam->position[down / 2];
    *height = cell * (floorf(*height / cell) + (down % 2 ? 1 - query->surface_height : query->surface_height));
}

/* A drop that has landed turns into foam, or ends. */
static void apply_answers(LbmSolver *lbm, const Queries *round, SprayParameters parameters)
{
    Spray *spray = &lbm->spray;
    const bool leaves_foam = has_room(lbm, false);
    uint32_t rng_seed = parameters.rng_seed;
    for (int slot = 0; slot < round->starts[lbm->tiles.count]; slot++) {
        SprayParticle *particle = &spray->particles[round->owners[slot]];
        const SprayQuery *query = &round->queries[slot];
        if (query->mass > 0) continue;
        if (particle->mass > 0)
            particle->life =
                leaves_foam && query->surface_height != NO_SURFACE && random_unit(&rng_seed) < lbm->scene->spray.foam
                    ? 0.5F + 0.5F * random_unit(&rng_seed)
                    : 0;
        particle->mass = 0;
        follow_surface(lbm, particle, query, parameters.down, &rng_seed);
    }
}

static bool add_emission(LbmSolver *lbm, const SprayEmission *emission, int index, uint32_t *rng_seed, Error *error)
{
    const int *corner = lbm->tiles.list[index / TILE_ROW_COUNT].corner, row = index % TILE_ROW_COUNT;
    const int cell[3] = {corner[0] + emission->x, corner[1] + row % lbm->tiles.shape[1],
                         corner[2] + row / lbm->tiles.shape[1]};
    const float size = (float)lbm->cell_size, unit = (float)lbm_speed_unit(lbm);
    const float radius = size * (float)pow(emission->drop_mass / ball_volume(lbm), 1.0 / lbm->dimensions);
    for (int k = 0; k < emission->drops + emission->foam; k++) {
        const float flies = k < emission->drops ? 1 : 0, kick = flies * emission->eddy_speed;
        SprayParticle particle = {.mass = flies * (float)(emission->drop_mass * lbm_cell_mass(lbm)),
                                  .radius = radius,
                                  .life = 1 - (1 - flies) * 0.6F * random_unit(rng_seed)};
        glm_vec3_copy((float *)emission->dye, particle.dye);
        for (int axis = 0; axis < min_int(lbm->dimensions, 3); axis++) {
            particle.position[axis] =
                size * ((float)cell[axis] + random_unit(rng_seed) + 0.5F * flies * emission->outward[axis]);
            particle.velocity[axis] =
                unit * (emission->velocity[axis] + kick * (emission->outward[axis] + random_unit(rng_seed) - 0.5F));
        }
        if (!add_particle(&lbm->spray, particle, error)) return false;
    }
    return true;
}

typedef struct {
    int row;
    SprayEmission emission;
} RowEmission;

static int by_row(const void *first, const void *second)
{
    return ((const RowEmission *)first)->row - ((const RowEmission *)second)->row;
}

/* Lists the rows of this rank that emit anything, and returns their count. `to` may be NULL. */
static int list_emissions(const Tiles *tiles, const SprayEmission *emissions, RowEmission *to)
{
    int count = 0;
    for (int i = 0; emissions && i < tiles->count * TILE_ROW_COUNT; i++) {
        if (tiles->list[i / TILE_ROW_COUNT].ownership == NOT_OWNED || !(emissions[i].drops || emissions[i].foam))
            continue;
        if (to) to[count] = (RowEmission){i, emissions[i]};
        count++;
    }
    return count;
}

/* Every rank holds all particles, so the ranks' emissions are gathered and added in the order of their rows. */
static bool add_all_emissions(LbmSolver *lbm, uint32_t rng_seed, Error *error)
{
    Communicator *communicator = lbm->tiles.communicator;
    const SprayEmission *emissions = compute_map(lbm->compute, lbm->spray.emissions);
    double counts[MOST_RANKS];
    communicator_gather(communicator, list_emissions(&lbm->tiles, emissions, NULL), counts);
    size_t first = 0, count = 0;
    for (int rank = 0; rank < (communicator ? communicator->size : 1); count += (size_t)counts[rank++])
        if (communicator && rank == communicator->rank) first = count;
    RowEmission *rows = calloc(count + 1, sizeof *rows);
    if (rows) list_emissions(&lbm->tiles, emissions, rows + first);
    compute_unmap(lbm->compute, lbm->spray.emissions, emissions);
    if (!rows) return OUT_OF_MEMORY(error);
    communicator_merge(communicator, rows, count * sizeof *rows, MERGE_BITS);
    qsort(rows, count, sizeof *rows, by_row);
    bool good = compute_check(lbm->compute, error);
    for (size_t i = 0; good && i < count; i++)
        good = add_emission(lbm, &rows[i].emission, rows[i].row, &rng_seed, error);
    free(rows);
    return good;
}

static bool exchange_with_liquid(LbmSolver *lbm, Queries *round, int stamp, Error *error)
{
    Spray *spray = &lbm->spray;
    Compute *compute = lbm->compute;
    if (!list_queries(lbm, round, error)) return false;
    const int rows = lbm->tiles.count * TILE_ROW_COUNT;
    const size_t query_bytes = (size_t)round->starts[lbm->tiles.count] * sizeof(SprayQuery);
    upload(compute, &spray->starts, &spray->starts_bytes, (size_t)(lbm->tiles.count + 1) * sizeof(int), round->starts);
    upload(compute, &spray->queries, &spray->queries_bytes, query_bytes, round->queries);
    upload(compute, &spray->emissions, &spray->emissions_bytes, (size_t)rows * sizeof(SprayEmission), NULL);
    const SprayParameters parameters = spray_parameters(lbm, stamp);
    const Changes answers = changes_begin(lbm->tiles.communicator, compute, spray->queries, query_bytes);
    const uint32_t flows = planes_from(lbm->tiles.layout.moments + 1, lbm->dimensions);
    HALO_LAUNCH(&lbm->tiles, 0, flows, lbm_program(lbm, "kernels/sim/lbm/spray.cl"), "exchange_spray", parameters,
                spray->starts, spray->queries, spray->emissions);
    changes_merge(answers);
    if (query_bytes) compute_read(compute, spray->queries, 0, query_bytes, round->queries);
    apply_answers(lbm, round, parameters);
    return add_all_emissions(lbm, ~parameters.rng_seed, error);
}

static void remove_dead(Spray *spray)
{
    int kept = spray->drop_count = 0;
    for (int i = 0; i < spray->count; i++) {
        if (spray->particles[i].life <= 0) continue;
        spray->drop_count += spray->particles[i].mass > 0;
        spray->particles[kept++] = spray->particles[i];
    }
    spray->count = kept;
}

bool spray_step(LbmSolver *lbm, int stamp, Error *error)
{
    Spray *spray = &lbm->spray;
    const SpraySettings *settings = &lbm->scene->spray;
    if (lbm->steps % TILE_UPDATE_INTERVAL || (!spray->count && settings->drops == 0 && settings->foam == 0))
        return true;
    compute_stage(lbm->compute, "spray");
    spray_advance(lbm);
    const size_t count = (size_t)spray->count + 1;
    Queries round = {calloc((size_t)lbm->tiles.count + 2, sizeof(int)), calloc(count, sizeof(int)),
                     calloc(count, sizeof(int)), calloc(count, sizeof(int)), calloc(count, sizeof(SprayQuery))};
    const bool good = round.starts && round.tiles && round.cells && round.owners && round.queries
                          ? exchange_with_liquid(lbm, &round, stamp, error)
                          : OUT_OF_MEMORY(error);
    void *const arrays[] = {round.starts, round.tiles, round.cells, round.owners, round.queries};
    for (int i = 0; i < COUNT_OF(arrays); i++) free(arrays[i]);
    remove_dead(spray);
    return good;
}

double spray_mass(const Spray *spray)
{
    double mass = 0;
    for (int i = 0; i < spray->count; i++) mass += spray->particles[i].mass;
    return mass;
}

void spray_release(Spray *spray, Compute *compute)
{
    free(spray->particles);
    tile_map_free(&spray->numbers);
    compute_release(compute, &spray->starts);
    compute_release(compute, &spray->queries);
    compute_release(compute, &spray->emissions);
    *spray = (Spray){0};
}
