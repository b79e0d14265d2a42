/* The solver in a checkpoint. Tiles are stored by their keys, so their pool slots do not matter. */
#include <stdlib.h>
#include <string.h>

#include "core/compute/merge.h"
#include "sim/lbm/air.h"
#include "sim/lbm/decomposition.h"
#include "sim/lbm/lbm.h"
#include "sim/lbm/mass_balance.h"
#include "sim/lbm/moving_boundaries.h"
#include "sim/lbm/sources.h"
#include "sim/lbm/tile_allocation.h"
#include "sim/lbm/tile_report.h"
#include "sim/lbm/tile_requests.h"
#include "sim/spray/host_copy.h"

enum { FARTHEST_TILE = 1 << 24, BATCH = 128, TALLY_BYTES = sizeof(int[TALLIES]) };

/* Copies a tile from the pool when the archive is written, and into the pool when it is read. */
static void copy_tile(Tiles *tiles, const Archive *archive, int slot, void *floats)
{
    const size_t bytes = tiles->pool.tile_bytes, offset = bytes * (size_t)(slot & ((1 << SLOT_BITS) - 1));
    cl_mem chunk = tiles->pool.chunks[slot >> SLOT_BITS];
    if (!archive_reads(archive)) compute_read(tiles->compute, chunk, offset, bytes, floats);
    if (archive_reads(archive) && archive_is_good(archive)) compute_write(tiles->compute, chunk, offset, bytes, floats);
}

static void serialize_tile(Tiles *tiles, Archive *archive, int slot, void *floats)
{
    if (!archive_reads(archive)) copy_tile(tiles, archive, slot, floats);
    archive_serialize(archive, "tile", floats, tiles->pool.tile_bytes);
    if (archive_reads(archive)) copy_tile(tiles, archive, slot, floats);
}

static void copy_own(Tiles *tiles, const Archive *archive, int first, int count, char *batch)
{
    for (int i = first; i < first + count && archive_is_good(archive);
         i++, batch += TALLY_BYTES + tiles->pool.tile_bytes) {
        if (tiles->list[i].ownership == NOT_OWNED) continue;
        if (archive_reads(archive))
            compute_write(tiles->compute, tiles->tallies, (size_t)i * TALLY_BYTES, TALLY_BYTES, batch);
        if (!archive_reads(archive))
            compute_read(tiles->compute, tiles->tallies, (size_t)i * TALLY_BYTES, TALLY_BYTES, batch);
        copy_tile(tiles, archive, tiles->list[i].near[TILE_SELF], batch + TALLY_BYTES);
    }
}

/* Before version 4 a tile had no TALLY_CLAMPED, and none after TALLY_WORK. */
static void serialize_tally(Archive *archive, char *tally)
{
    if (archive_version(archive) >= 4) {
        archive_serialize(archive, "tally", tally, TALLY_BYTES);
        return;
    }
    int old[TALLY_WORK] = {0};
    SERIALIZE(archive, "tally", old);
    memcpy(tally, old, TALLY_CLAMPED * sizeof(int));
    memcpy(tally + TALLY_NEEDS * sizeof(int), old + TALLY_CLAMPED, sizeof old - TALLY_CLAMPED * sizeof(int));
}

/* Before version 5 excess mass went to every side, and did not say so. */
static void direct_excess_mass(const Tiles *tiles, char *floats)
{
    for (int cell = 0; cell < TILE_X * tiles->shape[1] * tiles->shape[2]; cell++) {
        uint32_t bits;
        char *at = floats + sizeof bits * (TILE_HEADER + cell / TILE_X * tiles->layout.row_floats +
                                           PLANE_EXCESS * TILE_X + cell % TILE_X);
        memcpy(&bits, at, sizeof bits);
        bits = bits << 1 ? bits | EVERY_SIDE : 0;
        memcpy(at, &bits, sizeof bits);
    }
}

/* With several ranks, the tiles' owners gather a batch, and the root rank writes it. */
static void serialize_batch(Tiles *tiles, Archive *archive, int first, int count, char *batch)
{
    const size_t bytes = TALLY_BYTES + tiles->pool.tile_bytes;
    memset(batch, 0, bytes * (size_t)count);
    if (!archive_reads(archive)) copy_own(tiles, archive, first, count, batch);
    if (!archive_reads(archive)) communicator_merge(tiles->communicator, batch, bytes * (size_t)count, MERGE_BITS);
    for (char *at = batch; at < batch + bytes * (size_t)count; at += bytes) {
        serialize_tally(archive, at);
        archive_serialize(archive, "tile", at + TALLY_BYTES, tiles->pool.tile_bytes);
        if (archive_version(archive) < 5) direct_excess_mass(tiles, at + TALLY_BYTES);
    }
    if (archive_reads(archive)) copy_own(tiles, archive, first, count, batch);
}

static bool serialize_key(Archive *archive, TileKey *key, int lowest, int levels)
{
    SERIALIZE(archive, "at", key->at);
    SERIALIZE(archive, "level", key->level);
    bool is_near = key->level >= lowest && key->level < (lowest ? 0 : TILE_CLASSES) && LEVEL_OF(key->level) < levels &&
                   key->level != GHOST_OF_FINER;
    for (int axis = 0; axis < 3; axis++) is_near &= key->at[axis] > -FARTHEST_TILE && key->at[axis] < FARTHEST_TILE;
    return archive_require(archive, is_near, "tile's key");
}

static void serialize_list(LbmSolver *lbm, Archive *archive)
{
    Tiles *tiles = &lbm->tiles;
    Error error;
    const int count = archive_serialize_count(archive, "tile_count", tiles->starts[TILE_CLASSES], INT32_MAX);
    tile_map_clear(&lbm->requested);
    for (int i = 0; i < count && archive_is_good(archive); i++) {
        TileKey key = archive_reads(archive) ? (TileKey){0} : tiles_key_of(tiles, &tiles->list[i], TILE_SELF);
        if (serialize_key(archive, &key, 0, tiles->levels) &&
            archive_require(archive, tiles_bring_within(tiles, &key), "tile's key") &&
            !tile_map_put(&lbm->requested, key, 0, &error))
            archive_fail(archive, &error);
    }
    if (!archive_reads(archive) || !archive_require(archive, lbm->requested.count == count, "tile_count")) return;
    const bool was_at_budget = lbm->at_budget;
    lbm->at_budget = false;
    bool good = tiles_change(tiles, &(const TileMap){0}, &(bool){0}, &error);
    decomposition_free(tiles);
    good = good && apply_tile_requests(lbm, 0, &error);
    if (good && lbm->at_budget)
        good = REFUSE(&error, "the checkpoint's water needs more memory than water.memory and the device allow");
    if (!good) archive_fail(archive, &error);
    lbm->at_budget = was_at_budget;
}

/* Sentinel tiles are stored too. Those of moving walls have been rescaled at each change of the time step, so new
 * ones would differ in their last bits. */
static void serialize_sentinels(Tiles *tiles, Archive *archive, float *floats)
{
    const int count =
        archive_serialize_count(archive, "stand_in_count", tiles->sentinels.count, MAX_SENTINELS * tiles->levels);
    for (int i = 0, entry = 0; i < count; i++) {
        Error error;
        TileKey key = {0};
        while (!archive_reads(archive) && tiles->sentinels.entries[entry].value < 0) entry++;
        if (!archive_reads(archive)) key = tiles->sentinels.entries[entry++].key;
        if (!serialize_key(archive, &key, -MOST_LEVELS, tiles->levels)) return;
        if (!tiles_need_sentinel(tiles, key, &error)) archive_fail(archive, &error);
        if (archive_is_good(archive)) serialize_tile(tiles, archive, tile_map_get(&tiles->sentinels, key), floats);
    }
}

static void serialize_parity(Archive *archive, const char *name, int *newest, int *next)
{
    bool is_second = *newest > *next;
    archive_serialize_flag(archive, name, &is_second);
    if (is_second != (*newest > *next)) swap_planes(newest, next);
}

static void serialize_tiles(LbmSolver *lbm, Archive *archive)
{
    Tiles *tiles = &lbm->tiles;
    Error error;
    for (int level = 0; level < tiles->levels; level++) {
        TileLayout *layout = tiles_layout(tiles, level);
        serialize_parity(archive, "moments_are_second", &layout->moments, &layout->next_moments);
        serialize_parity(archive, "colour_is_second", &layout->colour, &layout->next_colour);
    }
    if (archive_reads(archive)) tile_report_forget(tiles);
    serialize_list(lbm, archive);
    const int count = tiles->starts[TILE_CLASSES];
    float *floats = malloc(BATCH * (TALLY_BYTES + tiles->pool.tile_bytes));
    if (!floats) {
        OUT_OF_MEMORY(&error);
        archive_fail(archive, &error);
    }
    for (int first = 0; floats && first < count && archive_is_good(archive); first += BATCH)
        serialize_batch(tiles, archive, first, min_int(BATCH, count - first), (char *)floats);
    if (floats) serialize_sentinels(tiles, archive, floats);
    free(floats);
    tile_report_serialize(lbm, archive);
}

void lbm_serialize(LbmSolver *lbm, Archive *archive)
{
    SERIALIZE(archive, "time", lbm->time);
    SERIALIZE(archive, "time_step", lbm->time_step);
    SERIALIZE(archive, "least_time_step", lbm->least_time_step);
    SERIALIZE(archive, "steps", lbm->steps);
    SERIALIZE(archive, "liquid_updates", lbm->liquid_updates);
    if (archive_version(archive) >= 4) SERIALIZE(archive, "clamped", lbm->clamped);
    SERIALIZE(archive, "mass_entered", lbm->mass_entered);
    SERIALIZE(archive, "mass_left", lbm->mass_left);
    SERIALIZE(archive, "visitor_speed", lbm->brush_speed);
    SERIALIZE(archive, "survey.speed", lbm->summary.speed);
    SERIALIZE(archive, "survey.liquid_low", lbm->summary.liquid_low);
    SERIALIZE(archive, "survey.liquid_high", lbm->summary.liquid_high);
    SERIALIZE(archive, "down_before", lbm->down_before);
    archive_serialize_flag(archive, "at_budget", &lbm->at_budget);
    archive_serialize_flag(archive, "awaits_outline", &lbm->awaits_outline);
    if (!archive_require(archive,
                         lbm->time >= 0 && lbm->time_step > 0 && lbm->time_step <= 1 && lbm->steps >= 0 &&
                             lbm->steps < INT64_MAX / 2 && lbm->down_before >= -1 &&
                             lbm->down_before < 2 * lbm->dimensions,
                         "time"))
        return;
    serialize_tiles(lbm, archive);
    moving_boundaries_serialize(lbm, archive);
    spray_serialize(&lbm->spray, lbm->compute, archive);
    sources_serialize(lbm, archive);
    mass_balance_serialize(lbm, archive);
    air_serialize(lbm, archive);
}
