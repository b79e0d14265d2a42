#include "sim/lbm/idle_tiles.h"

#include <stdlib.h>

#include "kernels/sim/lbm/tile_list.h"
#include "sim/lbm/tile_allocation.h"
#include "sim/lbm/tile_requests.h"
#include "sim/lbm/tile_upload.h"

static TileKey key_at(const Tiles *tiles, int index)
{
    return tiles_key_of(tiles, &tiles->list[index], TILE_SELF);
}

bool idle_tiles_renew(LbmSolver *lbm, Error *error)
{
    Tiles *tiles = &lbm->tiles;
    TileMap next = {0};
    bool good = true;
    for (int i = 0; good && i < tiles->count; i++) {
        const TileKey key = key_at(tiles, i);
        if (tile_map_get(&lbm->requested, key) < 0 && !tile_is_idle(tiles, key))
            good = tile_map_put(&next, key, true, error) && tile_map_put(&lbm->requested, key, 0, error);
    }
    tile_map_swap(&tiles->idle.keys, &next);
    tile_map_free(&next);
    return good;
}

bool idle_tiles_wake(LbmSolver *lbm, Error *error)
{
    FOR_EACH_ENTRY (entry, &lbm->requested)
        if (tile_is_idle(&lbm->tiles, entry->key) && !tile_map_put(&lbm->tiles.idle.keys, entry->key, false, error))
            return false;
    return true;
}

/* Returns the index in the list of a tile of the finest level, or -1. */
static int index_of(const Tiles *tiles, TileKey key)
{
    if (!tiles_bring_within(tiles, &key)) return -1;
    Tile wanted = {0};
    for (int axis = 0; axis < 3; axis++) wanted.corner[axis] = key.at[axis] * tiles->shape[axis];
    const Tile *found = bsearch(&wanted, tiles->list, (size_t)tiles->count, sizeof wanted, tiles_by_corner);
    return found ? (int)(found - tiles->list) : -1;
}

static bool describe(Tiles *tiles, TileKey key, IdleTile *idle, Error *error)
{
    for (int n = 0; n < COUNT_OF(idle->near); n++) idle->near[n] = index_of(tiles, key_beside(key, n));
    idle->ownership = tiles->list[idle->near[TILE_SELF]].ownership;
    return tiles_find_sentinel(tiles, key, &idle->sentinel, error);
}

bool idle_tiles_close(LbmSolver *lbm, cl_mem measures, Error *error)
{
    Tiles *tiles = &lbm->tiles;
    IdleTiles *idle = &tiles->idle;
    if (idle->keys.count == 0) return true;
    IdleTile *list = calloc((size_t)idle->keys.count, sizeof *list);
    bool good = list || OUT_OF_MEMORY(error);
    int count = tiles->fresh_count = 0;
    for (int i = 0; good && i < tiles->count; i++)
        if (tile_is_idle(tiles, key_at(tiles, i))) good = describe(tiles, key_at(tiles, i), &list[count++], error);
    good = good && initialise_new_tiles(lbm, 0, error); /* any new sentinel tiles */
    if (good && count) {
        cl_mem on_device = scratch_buffer_write(&idle->closing, lbm->compute, (size_t)count * sizeof *list, list);
        TILE_LIST_LAUNCH(tiles, "link_idle_tiles", count, tiles->device_list, on_device, count, measures, (int)true);
        idle->closing_count = count;
    }
    free(list);
    return good;
}

void idle_tiles_open(Tiles *tiles)
{
    const int count = tiles->idle.closing_count;
    if (count == 0) return;
    TILE_LIST_LAUNCH(tiles, "link_idle_tiles", count, tiles->device_list, tiles->idle.closing.buffer, count,
                     (cl_mem)NULL, (int)false);
    tiles->idle.closing_count = 0;
}

void idle_tiles_serialize(Tiles *tiles, Archive *archive)
{
    Error error;
    uint8_t *flags = calloc((size_t)tiles->count + 1, 1);
    bool good = flags || OUT_OF_MEMORY(&error);
    for (int i = 0; good && i < tiles->count; i++) flags[i] = tile_is_idle(tiles, key_at(tiles, i));
    if (good) archive_serialize(archive, "idle_tiles", flags, (size_t)tiles->count);
    for (int i = 0; good && archive_reads(archive) && i < tiles->count; i++)
        good = !flags[i] || tile_map_put(&tiles->idle.keys, key_at(tiles, i), true, &error);
    if (!good) archive_fail(archive, &error);
    free(flags);
}
