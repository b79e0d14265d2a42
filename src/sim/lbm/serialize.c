/* Water in a checkpoint. Tiles go by their keys, so where they lay in the pool does not matter. */
#include <stdlib.h>
#include <string.h>

#include "core/compute/merge.h"
#include "kernels/sim/lbm/moving_boundary.h"
#include "sim/lbm/share.h"
#include "sim/lbm/tile_update.h"

enum { FARTHEST_TILE = 1 << 24, BATCH = 128, TALLY_BYTES = sizeof(int[TALLIES]) };

/* Between the pool and the host, the way that the archive runs. */
static void copy_tile(Tiles *tiles, const Archive *archive, int position, void *floats)
{
    const size_t bytes = tiles->pool.tile_bytes, offset = bytes * (size_t)(position & ((1 << SLOT_BITS) - 1));
    cl_mem chunk = tiles->pool.chunks[position >> SLOT_BITS];
    if (!archive_reads(archive)) compute_read(tiles->compute, chunk, offset, bytes, floats);
    if (archive_reads(archive) && archive_is_good(archive)) compute_write(tiles->compute, chunk, offset, bytes, floats);
}

static void keep_floats(Tiles *tiles, Archive *archive, int position, void *floats)
{
    if (!archive_reads(archive)) copy_tile(tiles, archive, position, floats);
    archive_serialize(archive, "tile", floats, tiles->pool.tile_bytes);
    if (archive_reads(archive)) copy_tile(tiles, archive, position, floats);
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

/* Where ranks share them, their owners bring a batch together, and the first rank writes it. */
static void keep_batch(Tiles *tiles, Archive *archive, int first, int count, char *batch)
{
    const size_t bytes = TALLY_BYTES + tiles->pool.tile_bytes;
    memset(batch, 0, bytes * (size_t)count);
    if (!archive_reads(archive)) copy_own(tiles, archive, first, count, batch);
    if (!archive_reads(archive)) communicator_merge(tiles->communicator, batch, bytes * (size_t)count, MERGE_BITS);
    for (char *at = batch; at < batch + bytes * (size_t)count; at += bytes) {
        archive_serialize(archive, "tally", at, TALLY_BYTES);
        archive_serialize(archive, "tile", at + TALLY_BYTES, tiles->pool.tile_bytes);
    }
    if (archive_reads(archive)) copy_own(tiles, archive, first, count, batch);
}

static bool keep_key(Archive *archive, TileKey *key, int lowest, int levels)
{
    SERIALIZE(archive, "at", key->at);
    SERIALIZE(archive, "level", key->level);
    bool is_near = key->level >= lowest && key->level < (lowest ? 0 : TILE_CLASSES) && LEVEL_OF(key->level) < levels &&
                   key->level != GHOST_OF_FINER;
    for (int axis = 0; axis < 3; axis++) is_near &= key->at[axis] > -FARTHEST_TILE && key->at[axis] < FARTHEST_TILE;
    return archive_require(archive, is_near, "tile's key");
}

static void keep_list(Water *water, Archive *archive)
{
    Tiles *tiles = &water->tiles;
    Error error;
    const int count = archive_serialize_count(archive, "tile_count", tiles->starts[TILE_CLASSES], INT32_MAX);
    tile_map_clear(&water->wanted);
    for (int i = 0; i < count && archive_is_good(archive); i++) {
        TileKey key = archive_reads(archive) ? (TileKey){0} : tiles_key_of(tiles, &tiles->list[i], TILE_SELF);
        if (keep_key(archive, &key, 0, tiles->levels) &&
            archive_require(archive, tiles_bring_within(tiles, &key), "tile's key") &&
            !tile_map_put(&water->wanted, key, 0, &error))
            archive_fail(archive, &error);
    }
    if (!archive_reads(archive) || !archive_require(archive, water->wanted.count == count, "tile_count")) return;
    const bool was_at_budget = water->at_budget;
    water->at_budget = false;
    if (!tiles_change(tiles, &(const TileMap){0}, &(bool){0}, &error) ||
        (share_free(tiles), !survey_change_tiles(water, 0, &error)) ||
        (water->at_budget &&
         !REFUSE(&error, "the checkpoint's water needs more memory than water.memory and the device allow")))
        archive_fail(archive, &error);
    water->at_budget = was_at_budget;
}

/* Those of moving walls have been rescaled with each change of the step, so new ones would differ in their last bits.
 */
static void keep_stand_ins(Tiles *tiles, Archive *archive, float *floats)
{
    const int count =
        archive_serialize_count(archive, "stand_in_count", tiles->stand_ins.count, STAND_IN_ROOM * tiles->levels);
    for (int i = 0, entry = 0; i < count; i++) {
        Error error;
        TileKey key = {0};
        while (!archive_reads(archive) && tiles->stand_ins.entries[entry].value < 0) entry++;
        if (!archive_reads(archive)) key = tiles->stand_ins.entries[entry++].key;
        if (!keep_key(archive, &key, -MOST_LEVELS, tiles->levels)) return;
        if (!tiles_need_stand_in(tiles, key, &error)) archive_fail(archive, &error);
        if (archive_is_good(archive)) keep_floats(tiles, archive, tile_map_get(&tiles->stand_ins, key), floats);
    }
}

static void keep_copies(Archive *archive, const char *name, int *newest, int *next)
{
    bool is_second = *newest > *next;
    archive_serialize_flag(archive, name, &is_second);
    if (is_second != (*newest > *next)) swap_planes(newest, next);
}

static void keep_tiles(Water *water, Archive *archive)
{
    Tiles *tiles = &water->tiles;
    Error error;
    for (int level = 0; level < tiles->levels; level++) {
        TileLayout *layout = tiles_layout(tiles, level);
        keep_copies(archive, "moments_are_second", &layout->moments, &layout->next_moments);
        keep_copies(archive, "colour_is_second", &layout->colour, &layout->next_colour);
    }
    keep_list(water, archive);
    const int count = tiles->starts[TILE_CLASSES];
    float *floats = malloc(BATCH * (TALLY_BYTES + tiles->pool.tile_bytes));
    if (!floats) OUT_OF_MEMORY(&error), archive_fail(archive, &error);
    for (int first = 0; floats && first < count && archive_is_good(archive); first += BATCH)
        keep_batch(tiles, archive, first, min_int(BATCH, count - first), (char *)floats);
    if (floats) keep_stand_ins(tiles, archive, floats);
    free(floats);
}

static void keep_movers(Water *water, Archive *archive)
{
    Movers *movers = &water->movers;
    const int count = water->scene->obstacles.count;
    const size_t bytes = (size_t)count * sizeof(int[BOUNDARY_SUMS][2]);
    readback_drop(&movers->next_sums);
    /* From here on, the first rank holds the sums of all. */
    if (movers->sums && !archive_reads(archive))
        merge_buffer(water->tiles.communicator, water->compute, movers->sums, bytes, MERGE_SUMS);
    compute_serialize(water->compute, archive, "mover_sums", &movers->sums, bytes);
    if (movers->sums && !communicator_is_root(water->tiles.communicator)) compute_clear(water->compute, movers->sums);
    SERIALIZE(archive, "steps", movers->steps);
    archive_require(archive, movers->steps >= 0 && movers->steps < 1 << 20 && (movers->sums || !movers->steps),
                    "mover_sums");
    for (Account *account = movers->accounts; account < movers->accounts + count; account++) {
        archive_serialize_flag(archive, "is_marked", &account->is_marked);
        SERIALIZE(archive, "steps_in_place", account->steps_since_update);
        SERIALIZE(archive, "held", account->held);
        SERIALIZE(archive, "wet_cells", account->wet_cells);
        SERIALIZE(archive, "seeping", account->gap_pressure);
        SERIALIZE(archive, "force", account->force);
        SERIALIZE(archive, "moment", account->moment);
        SERIALIZE(archive, "before.centre", account->before.centre);
        SERIALIZE(archive, "before.half_sides", account->before.half_sides);
        SERIALIZE(archive, "before.radius", account->before.radius);
        SERIALIZE(archive, "before.growth", account->before.growth);
        SERIALIZE(archive, "before.axle", account->before.axle);
        SERIALIZE(archive, "before.angle", account->before.angle);
        SERIALIZE(archive, "before.sine", account->before.sine);
        SERIALIZE(archive, "before.versine", account->before.versine);
        archive_require(archive, account->steps_since_update >= 0 && account->steps_since_update <= TILE_UPDATE_INTERVAL,
                        "steps_in_place");
    }
}

static void keep_spray(Water *water, Archive *archive)
{
    Spray *spray = &water->spray;
    Error error;
    const int count = archive_serialize_count(archive, "speck_count", spray->count, 2 * water->scene->spray.count);
    if (archive_reads(archive)) {
        spray_release(spray, water->compute);
        if (count && !(spray->specks = calloc((size_t)count, sizeof(SprayParticle))))
            OUT_OF_MEMORY(&error), archive_fail(archive, &error);
        spray->count = spray->room = spray->specks ? count : 0;
    }
    SERIALIZE(archive, "time", spray->time);
    SERIALIZE(archive, "drop_count", spray->drop_count);
    for (int i = 0; i < spray->count; i++) {
        SprayParticle *speck = &spray->specks[i];
        SERIALIZE(archive, "place", speck->position);
        SERIALIZE(archive, "velocity", speck->velocity);
        SERIALIZE(archive, "dye", speck->dye);
        SERIALIZE(archive, "mass", speck->mass);
        SERIALIZE(archive, "radius", speck->radius);
        SERIALIZE(archive, "life", speck->life);
        archive_serialize_flag(archive, "rests", &speck->rests);
    }
}

void water_serialize(Water *water, Archive *archive)
{
    SERIALIZE(archive, "time", water->time);
    SERIALIZE(archive, "time_step", water->time_step);
    SERIALIZE(archive, "least_time_step", water->least_time_step);
    SERIALIZE(archive, "steps", water->steps);
    SERIALIZE(archive, "liquid_updates", water->liquid_updates);
    SERIALIZE(archive, "mass_entered", water->mass_entered);
    SERIALIZE(archive, "mass_left", water->mass_left);
    SERIALIZE(archive, "visitor_speed", water->visitor_speed);
    SERIALIZE(archive, "survey.speed", water->survey.speed);
    SERIALIZE(archive, "survey.liquid_low", water->survey.liquid_low);
    SERIALIZE(archive, "survey.liquid_high", water->survey.liquid_high);
    SERIALIZE(archive, "down_before", water->down_before);
    archive_serialize_flag(archive, "at_budget", &water->at_budget);
    archive_serialize_flag(archive, "awaits_outline", &water->awaits_outline);
    if (!archive_require(archive,
                         water->time >= 0 && water->time_step > 0 && water->time_step <= 1 && water->steps >= 0 &&
                             water->steps < INT64_MAX / 2 && water->down_before >= -1 &&
                             water->down_before < 2 * water->dimensions,
                         "time"))
        return;
    keep_tiles(water, archive);
    keep_movers(water, archive);
    keep_spray(water, archive);
}
