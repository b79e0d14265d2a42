/* Dynamic load balancing: where the Morton curve is cut between ranks, and migrating tiles when the cuts move. No
 * result of the simulation depends on it. */
#include <stdlib.h>
#include <string.h>

#include "core/base/clock.h"
#include "core/base/hash.h"
#include "sim/lbm/decomposition.h"
#include "sim/lbm/halo_buffer.h"
#include "sim/lbm/tile_allocation.h"

/* In the unit of TALLY_WORK: a tile's fixed cost between two tile updates, and the cost of migrating it. */
static const double idle_work = 1000, migration_work = 6000;
static const double payback_updates = 6; /* tile updates within which a migration must pay for itself */
static const double speed_memory = 0.98; /* the weight that earlier timings keep at each tile update */
static const double speed_noise = 0.08;  /* ranks whose speeds are this near the mean count as equal */

typedef struct {
    uint64_t code;
    double work;
} Load;

static int by_code(const void *first, const void *second)
{
    const uint64_t a = ((const Load *)first)->code, b = ((const Load *)second)->code;
    return (a > b) - (a < b);
}

/* Returns the tiles' loads, sorted along the curve. The caller frees them. `tallies` may be NULL. */
static Load *list_loads(const Tiles *tiles, const int (*tallies)[TALLIES], Error *error)
{
    const int count = tiles->starts[TILE_CLASSES];
    Load *loads = malloc(((size_t)count + 1) * sizeof *loads);
    if (!loads) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    for (int i = 0; i < count; i++)
        loads[i] = (Load){decomposition_code(tiles, tiles_key_of(tiles, &tiles->list[i], TILE_SELF)),
                          ldexp(idle_work, -LEVEL_OF(tiles->list[i].level)) + (tallies ? tallies[i][TALLY_WORK] : 0)};
    qsort(loads, (size_t)count, sizeof *loads, by_code);
    return loads;
}

/* Cuts the curve so that each rank's work is proportional to its speed. Tiles with the same code stay together. */
static void cut_by_speed(const Load *loads, int count, const double *speeds, int ranks, uint64_t *cuts)
{
    double total = 0, all_speeds = 0, due = 0, done = 0;
    for (int i = 0; i < count; i++) total += loads[i].work;
    for (int rank = 0; rank < ranks; rank++) all_speeds += speeds[rank];
    for (int rank = 0, i = 0; rank < ranks; due += total * speeds[rank++] / all_speeds) {
        while (i < count) {
            int end = i;
            double block = 0;
            while (end < count && loads[end].code == loads[i].code) block += loads[end++].work;
            if (done + block / 2 > due) break;
            done += block;
            i = end;
        }
        cuts[rank] = rank == 0 ? 0 : i < count ? loads[i].code : UINT64_MAX;
    }
}

bool balance_start(Tiles *tiles, Error *error)
{
    const int ranks = tiles->communicator->size;
    double speeds[MOST_RANKS];
    for (int rank = 0; rank < ranks; rank++) speeds[rank] = 1;
    Load *loads = list_loads(tiles, NULL, error);
    const bool good =
        loads && ((tiles->decomposition.cuts = calloc((size_t)ranks, sizeof(uint64_t))) || OUT_OF_MEMORY(error));
    if (good) cut_by_speed(loads, tiles->starts[TILE_CLASSES], speeds, ranks, tiles->decomposition.cuts);
    free(loads);
    return good;
}

/* Sums each rank's work into `works`. Returns the time of the slowest rank, as work at a speed of 1. */
static double add_up(const Load *loads, int count, const uint64_t *cuts, const double *speeds, int ranks, double *works)
{
    double longest = 0;
    memset(works, 0, (size_t)ranks * sizeof *works);
    for (int i = 0; i < count; i++) works[decomposition_owner(cuts, ranks, loads[i].code)] += loads[i].work;
    for (int rank = 0; rank < ranks; rank++) longest = fmax(longest, works[rank] / speeds[rank]);
    return longest;
}

/* Gives each rank's speed relative to the mean. A rank that has had no work yet counts as average. */
static void measure_speeds(Tiles *tiles, double own_work, double *speeds)
{
    Communicator *communicator = tiles->communicator;
    Decomposition *decomposition = &tiles->decomposition;
    const double now = clock_seconds() - communicator->wait_seconds;
    if (decomposition->last_time > 0 && own_work > 0) {
        decomposition->work = speed_memory * decomposition->work + own_work;
        decomposition->seconds = speed_memory * decomposition->seconds + now - decomposition->last_time;
    }
    decomposition->last_time = now;
    const bool is_timed = communicator->balancing == BALANCE_TIMED && decomposition->seconds > 0;
    communicator_gather(communicator, is_timed ? decomposition->work / decomposition->seconds : 0, speeds);
    double sum = 0, known = 0;
    for (int rank = 0; rank < communicator->size; rank++) {
        sum += speeds[rank];
        known += speeds[rank] > 0;
    }
    decomposition->updates++;
    for (int rank = 0; rank < communicator->size; rank++) {
        speeds[rank] = speeds[rank] > 0 ? fmax(speeds[rank] * known / sum, 0.02) : 1;
        if (fabs(speeds[rank] - 1) < speed_noise) speeds[rank] = 1;
        if (communicator->balancing == BALANCE_RESTLESS)
            speeds[rank] = 0.2 + hash_unit(hash_pair(decomposition->updates, (uint32_t)rank));
    }
}

bool balance_load(Tiles *tiles, const int (*tallies)[TALLIES], uint64_t *cuts, bool *moves, Error *error)
{
    Communicator *communicator = tiles->communicator;
    const uint64_t *old = tiles->decomposition.cuts;
    const int count = tiles->starts[TILE_CLASSES], ranks = communicator->size;
    Load *loads = list_loads(tiles, tallies, error);
    if (!loads) return false;
    double speeds[MOST_RANKS], works[MOST_RANKS] = {0}, moving = 0;
    for (int rank = 0; rank < ranks; rank++) speeds[rank] = 1;
    communicator->most_work += add_up(loads, count, old, speeds, ranks, works);
    for (int rank = 0; rank < ranks; rank++) communicator->mean_work += works[rank] / ranks;
    measure_speeds(tiles, works[communicator->rank], speeds);
    cut_by_speed(loads, count, speeds, ranks, cuts);
    const double gain =
        add_up(loads, count, old, speeds, ranks, works) - add_up(loads, count, cuts, speeds, ranks, works);
    for (int i = 0; i < count; i++)
        moving += decomposition_owner(old, ranks, loads[i].code) != decomposition_owner(cuts, ranks, loads[i].code);
    free(loads);
    /* Any migration also costs a pass over the list of tiles. */
    const double cost = migration_work * 2 * moving / ranks + 100.0 * count;
    *moves = communicator->balancing == BALANCE_RESTLESS ||
             (communicator->balancing != BALANCE_FIXED && gain * payback_updates > cost);
    return true;
}

/* Lists the tiles that are this rank's under the cuts `own`, and another rank's under the cuts `others`. */
static bool list_migrations(const Tiles *tiles, const uint64_t *own, const uint64_t *others, HaloBuffer *halo_buffer,
                            Error *error)
{
    const Communicator *communicator = tiles->communicator;
    for (const Tile *tile = tiles->list; tile < tiles->list + tiles->starts[TILE_CLASSES]; tile++) {
        const uint64_t code = decomposition_code(tiles, tiles_key_of(tiles, tile, TILE_SELF));
        const int other = decomposition_owner(others, communicator->size, code);
        if (decomposition_owner(own, communicator->size, code) == communicator->rank && other != communicator->rank &&
            !halo_buffer_add(halo_buffer, other, tile->near[TILE_SELF], EVERY_ROW, error))
            return false;
    }
    return halo_buffer_seal(halo_buffer, tiles, error);
}

bool balance_migrate(Tiles *tiles, const uint64_t *cuts, Error *error)
{
    const uint32_t planes = planes_from(0, tiles->layout.row_floats / TILE_X);
    const size_t bytes = (size_t)tiles->communicator->size * sizeof *cuts;
    uint64_t old[MOST_RANKS];
    memcpy(old, tiles->decomposition.cuts, bytes);
    memcpy(tiles->decomposition.cuts, cuts, bytes);
    HaloBuffer leaving = {0}, coming = {0};
    bool good = list_migrations(tiles, old, cuts, &leaving, error);
    if (good) halo_buffer_send(&leaving, tiles, planes);
    tiles->fresh_count = 0;
    if (!good || !tiles_link(tiles, error) || !list_migrations(tiles, cuts, old, &coming, error))
        return false; // NOLINT: messages may still use them
    halo_buffer_expect(&coming, tiles, planes);
    halo_buffer_receive(&coming, tiles, planes);
    good = compute_finish(tiles->compute, error);
    halo_buffer_free(&leaving, tiles->compute);
    halo_buffer_free(&coming, tiles->compute);
    return good;
}
