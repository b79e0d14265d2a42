#include "sim/lbm/decomposition.h"

#include <stdlib.h>
#include <string.h>

#include "sim/lbm/halo_buffer.h"

enum { CURVE_MIDDLE = 1 << 20 }; /* an offset that makes tile coordinates positive */

/* Inserts two zeros after each of 21 bits. */
static uint64_t spread_bits(uint64_t bits)
{
    bits = (bits | bits << 32) & 0x1f00000000ffffULL;
    bits = (bits | bits << 16) & 0x1f0000ff0000ffULL;
    bits = (bits | bits << 8) & 0x100f00f00f00f00fULL;
    bits = (bits | bits << 4) & 0x10c30c30c30c30c3ULL;
    return (bits | bits << 2) & 0x1249249249249249ULL;
}

uint64_t decomposition_code(const Tiles *tiles, TileKey key)
{
    uint64_t code = 0;
    for (int axis = 0; axis < 3; axis++) {
        const int at = (key.at[axis] >> (tiles->levels - 1 - LEVEL_OF(key.level))) + CURVE_MIDDLE;
        code |= spread_bits((uint64_t)at & (2 * CURVE_MIDDLE - 1)) << axis;
    }
    return code;
}

/* Rank r owns the codes from cuts[r] up to cuts[r + 1]. */
int decomposition_owner(const uint64_t *cuts, int ranks, uint64_t code)
{
    int low = 0;
    for (int high = ranks; high - low > 1;) {
        const int middle = (low + high) / 2;
        *(code >= cuts[middle] ? &low : &high) = middle;
    }
    return low;
}

static int owner_of(const Tiles *tiles, TileKey key)
{
    return decomposition_owner(tiles->decomposition.cuts, tiles->communicator->size, decomposition_code(tiles, key));
}

/* A quick test that all of a tile's neighbours are this rank's. The Morton code grows along every axis, so it is
 * enough to test the lowest and the highest neighbour. */
static bool is_interior(const Tiles *tiles, const Tile *tile)
{
    const int reach = tiles->dimensions == 3 ? 13 : 4; /* the offset of those two in Tile.near */
    for (int n = TILE_SELF - reach; n <= TILE_SELF + reach; n += 2 * reach) {
        const TileKey key = tiles_key_of(tiles, tile, n);
        TileKey wrapped = key;
        tiles_bring_within(tiles, &wrapped);
        if (memcmp(key.at, wrapped.at, sizeof key.at) != 0 || owner_of(tiles, key) != tiles->communicator->rank)
            return false;
    }
    return true;
}

/* Records which rows of an owned tile other ranks read, and which rows of their tiles it reads. */
static bool list_halo_rows(Tiles *tiles, Tile *tile, Error *error)
{
    Decomposition *decomposition = &tiles->decomposition;
    if (is_interior(tiles, tile)) return true;
    int ranks[27], rows[27], count = 0;
    FOR_EACH_NEIGHBOUR (n, tiles->dimensions) {
        TileKey key = tiles_key_of(tiles, tile, n);
        const int rank = tiles_bring_within(tiles, &key) ? owner_of(tiles, key) : tiles->communicator->rank;
        if (rank == tiles->communicator->rank || tiles_find(tiles, &key) < 0) continue;
        tile->ownership = OWNED_BORDER;
        const Tile other = tiles_describe(tiles, key, 0);
        if (tile->level < MOST_LEVELS && !tile_map_put(&decomposition->needs, key,
                                                       max_int(tile_map_get(&decomposition->needs, key), 0) |
                                                           tiles_rows_toward(tiles, &other, 26 - n),
                                                       error))
            return false;
        if (key.level >= MOST_LEVELS) continue;
        int i = 0;
        while (i < count && ranks[i] != rank) i++;
        if (i == count) {
            ranks[count] = rank;
            rows[count++] = 0;
        }
        rows[i] |= tiles_rows_toward(tiles, tile, n);
    }
    for (int i = 0; i < count; i++)
        if (!halo_buffer_add(&decomposition->outward[LEVEL_OF(tile->level)], ranks[i], tile->near[TILE_SELF], rows[i],
                             error))
            return false;
    return true;
}

/* Takes a pool slot for a tile that this rank needs, or gives back that of a tile that it does not. */
static bool set_slot(Tiles *tiles, Tile *tile, bool is_needed, Error *error)
{
    int slot = tile->near[TILE_SELF];
    if (is_needed == (slot != REMOTE_SLOT) || (!is_needed && tiles->before)) return true;
    if (is_needed &&
        (!pool_reserve(&tiles->pool, 1, error) ||
         ((slot = pool_take(&tiles->pool)) < 0 &&
          !FAIL(error, "the device of rank %d is full; use more ranks, or fewer cells", tiles->communicator->rank))))
        return false;
    if (!is_needed) {
        pool_give_back(&tiles->pool, slot);
        slot = REMOTE_SLOT;
    }
    for (int n = 0; n < COUNT_OF(tile->near); n++) tile->near[n] = slot;
    return tile_map_put(&tiles->map, tiles_key_of(tiles, tile, TILE_SELF), slot, error);
}

static bool assign_own_tiles(Tiles *tiles, Error *error)
{
    Tile *const end = tiles->list + tiles->starts[TILE_CLASSES];
    int lacking = 0;
    for (Tile *tile = tiles->list; tile < end; tile++) {
        tile->ownership = owner_of(tiles, tiles_key_of(tiles, tile, TILE_SELF)) == tiles->communicator->rank
                              ? OWNED_INTERIOR
                              : NOT_OWNED;
        lacking += tile->ownership != NOT_OWNED && tile->near[TILE_SELF] == REMOTE_SLOT;
    }
    bool good = pool_reserve(&tiles->pool, lacking, error);
    for (Tile *tile = tiles->list; good && tile < end; tile++)
        good =
            tile->ownership == NOT_OWNED || (set_slot(tiles, tile, true, error) && list_halo_rows(tiles, tile, error));
    return good;
}

static void find_runs(Tiles *tiles)
{
    memset(tiles->decomposition.runs, 0, sizeof tiles->decomposition.runs);
    for (int i = 0; i < tiles->starts[MOST_LEVELS]; i++) {
        const Tile *tile = &tiles->list[i];
        if (tile->ownership == NOT_OWNED) continue;
        TileRun *run = &tiles->decomposition.runs[tile->level][tile->ownership];
        *run = (TileRun){run->end ? run->first : i, i + 1};
    }
}

bool decomposition_assign(Tiles *tiles, Error *error)
{
    Decomposition *decomposition = &tiles->decomposition;
    if (!tiles->communicator) return true;
    tile_map_clear(&decomposition->needs);
    for (int level = 0; level < MOST_LEVELS; level++)
        decomposition->inward[level].count = decomposition->outward[level].count = 0;
    bool good = (decomposition->cuts || balance_start(tiles, error)) && assign_own_tiles(tiles, error);
    find_runs(tiles);
    for (Tile *tile = tiles->list; good && tile < tiles->list + tiles->starts[TILE_CLASSES]; tile++) {
        if (tile->ownership != NOT_OWNED) continue;
        const TileKey key = tiles_key_of(tiles, tile, TILE_SELF);
        const int rows = tile_map_get(&decomposition->needs, key);
        good = set_slot(tiles, tile, rows >= 0, error) &&
               (rows < 0 || halo_buffer_add(&decomposition->inward[LEVEL_OF(key.level)], owner_of(tiles, key),
                                            tile->near[TILE_SELF], rows, error));
    }
    for (int level = 0; good && level < tiles->levels; level++)
        good = halo_buffer_seal(&decomposition->inward[level], tiles, error) &&
               halo_buffer_seal(&decomposition->outward[level], tiles, error);
    for (Tile *tile = tiles->fresh; good && tile && tile < tiles->fresh + tiles->fresh_count; tile++) {
        const TileKey key = tiles_key_of(tiles, tile, TILE_SELF);
        *tile = tiles_describe(tiles, key, tile_map_get(&tiles->map, key));
        tile->ownership = owner_of(tiles, key) == tiles->communicator->rank ? OWNED_INTERIOR : NOT_OWNED;
    }
    return good;
}

void decomposition_free(Tiles *tiles)
{
    Decomposition *decomposition = &tiles->decomposition;
    for (int level = 0; level < MOST_LEVELS; level++) {
        halo_buffer_free(&decomposition->inward[level], tiles->compute);
        halo_buffer_free(&decomposition->outward[level], tiles->compute);
    }
    tile_map_free(&decomposition->needs);
    free(decomposition->cuts);
    *decomposition = (Decomposition){0};
}
