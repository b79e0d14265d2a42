#include "sim/lbm/share.h"

#include <stdlib.h>
#include <string.h>

enum { CURVE_MIDDLE = 1 << 20 };

/* Leaves two zeros after each of 21 bits. */
static uint64_t spread_bits(uint64_t bits)
{
    bits = (bits | bits << 32) & 0x1f00000000ffffULL;
    bits = (bits | bits << 16) & 0x1f0000ff0000ffULL;
    bits = (bits | bits << 8) & 0x100f00f00f00f00fULL;
    bits = (bits | bits << 4) & 0x10c30c30c30c30c3ULL;
    return (bits | bits << 2) & 0x1249249249249249ULL;
}

uint64_t share_code(const Tiles *tiles, TileKey key)
{
    uint64_t code = 0;
    for (int axis = 0; axis < 3; axis++) {
        const int at = (key.at[axis] >> (tiles->levels - 1 - LEVEL_OF(key.level))) + CURVE_MIDDLE;
        code |= spread_bits((uint64_t)at & (2 * CURVE_MIDDLE - 1)) << axis;
    }
    return code;
}

/* Rank r starts at cuts[r]. */
int share_owner(const uint64_t *cuts, int ranks, uint64_t code)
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
    return share_owner(tiles->share.cuts, tiles->communicator->size, share_code(tiles, key));
}

/* The curve rises along every axis, so all the tiles round one lie on it between the lowest and the highest. */
static bool lies_deep_in_own(const Tiles *tiles, const Tile *tile)
{
    const int reach = tiles->dimensions == 3 ? 13 : 4; /* in Tile.near, from itself to those two */
    for (int n = TILE_SELF - reach; n <= TILE_SELF + reach; n += 2 * reach) {
        const TileKey key = tiles_key_of(tiles, tile, n);
        TileKey wrapped = key;
        tiles_bring_within(tiles, &wrapped);
        if (memcmp(key.at, wrapped.at, sizeof key.at) != 0 || owner_of(tiles, key) != tiles->communicator->rank)
            return false;
    }
    return true;
}

/* Notes which of its rows other ranks read, and which rows of theirs it reads. */
static bool meet_neighbours(Tiles *tiles, Tile *tile, Error *error)
{
    Share *share = &tiles->share;
    if (lies_deep_in_own(tiles, tile)) return true;
    int ranks[27], rows[27], count = 0;
    FOR_EACH_NEIGHBOUR (n, tiles->dimensions) {
        TileKey key = tiles_key_of(tiles, tile, n);
        const int rank = tiles_bring_within(tiles, &key) ? owner_of(tiles, key) : tiles->communicator->rank;
        if (rank == tiles->communicator->rank || tiles_find(tiles, &key) < 0) continue;
        tile->ownership = OWNED_BORDER;
        const Tile other = tiles_describe(tiles, key, 0);
        if (tile->level < MOST_LEVELS &&
            !tile_map_put(&share->needs, key,
                          max_int(tile_map_get(&share->needs, key), 0) | tiles_rows_toward(tiles, &other, 26 - n),
                          error))
            return false;
        if (key.level >= MOST_LEVELS) continue;
        int i = 0;
        while (i < count && ranks[i] != rank) i++;
        if (i == count) ranks[count] = rank, rows[count++] = 0;
        rows[i] |= tiles_rows_toward(tiles, tile, n);
    }
    for (int i = 0; i < count; i++)
        if (!halo_buffer_add(&share->outward[LEVEL_OF(tile->level)], ranks[i], tile->near[TILE_SELF], rows[i], error))
            return false;
    return true;
}

static bool set_place(Tiles *tiles, Tile *tile, bool is_needed, Error *error)
{
    int position = tile->near[TILE_SELF];
    if (is_needed == (position != ELSEWHERE) || (!is_needed && tiles->before)) return true;
    if (is_needed &&
        (!pool_reserve(&tiles->pool, 1, error) ||
         ((position = pool_take(&tiles->pool)) < 0 &&
          !FAIL(error, "the device of rank %d is full; use more ranks, or fewer cells", tiles->communicator->rank))))
        return false;
    if (!is_needed) pool_give_back(&tiles->pool, position), position = ELSEWHERE;
    for (int n = 0; n < COUNT_OF(tile->near); n++) tile->near[n] = position;
    return tile_map_put(&tiles->map, tiles_key_of(tiles, tile, TILE_SELF), position, error);
}

static bool place_own(Tiles *tiles, Error *error)
{
    Tile *const end = tiles->list + tiles->starts[TILE_CLASSES];
    int lacking = 0;
    for (Tile *tile = tiles->list; tile < end; tile++) {
        tile->ownership =
            owner_of(tiles, tiles_key_of(tiles, tile, TILE_SELF)) == tiles->communicator->rank ? OWNED_INTERIOR : NOT_OWNED;
        lacking += tile->ownership != NOT_OWNED && tile->near[TILE_SELF] == ELSEWHERE;
    }
    bool good = pool_reserve(&tiles->pool, lacking, error);
    for (Tile *tile = tiles->list; good && tile < end; tile++)
        good = tile->ownership == NOT_OWNED || (set_place(tiles, tile, true, error) && meet_neighbours(tiles, tile, error));
    return good;
}

static void find_duties(Tiles *tiles)
{
    memset(tiles->share.duties, 0, sizeof tiles->share.duties);
    for (int i = 0; i < tiles->starts[MOST_LEVELS]; i++) {
        const Tile *tile = &tiles->list[i];
        if (tile->ownership == NOT_OWNED) continue;
        TileRun *run = &tiles->share.duties[tile->level][tile->ownership];
        *run = (TileRun){run->end ? run->first : i, i + 1};
    }
}

bool share_out(Tiles *tiles, Error *error)
{
    Share *share = &tiles->share;
    if (!tiles->communicator) return true;
    tile_map_clear(&share->needs);
    for (int level = 0; level < MOST_LEVELS; level++) share->inward[level].count = share->outward[level].count = 0;
    bool good = (share->cuts || balance_start(tiles, error)) && place_own(tiles, error);
    find_duties(tiles);
    for (Tile *tile = tiles->list; good && tile < tiles->list + tiles->starts[TILE_CLASSES]; tile++) {
        if (tile->ownership != NOT_OWNED) continue;
        const TileKey key = tiles_key_of(tiles, tile, TILE_SELF);
        const int rows = tile_map_get(&share->needs, key);
        good = set_place(tiles, tile, rows >= 0, error) &&
               (rows < 0 || halo_buffer_add(&share->inward[LEVEL_OF(key.level)], owner_of(tiles, key),
                                            tile->near[TILE_SELF], rows, error));
    }
    for (int level = 0; good && level < tiles->levels; level++)
        good = halo_buffer_seal(&share->inward[level], tiles, error) &&
               halo_buffer_seal(&share->outward[level], tiles, error);
    for (Tile *tile = tiles->fresh; good && tile && tile < tiles->fresh + tiles->fresh_count; tile++) {
        const TileKey key = tiles_key_of(tiles, tile, TILE_SELF);
        *tile = tiles_describe(tiles, key, tile_map_get(&tiles->map, key));
        tile->ownership = owner_of(tiles, key) == tiles->communicator->rank ? OWNED_INTERIOR : NOT_OWNED;
    }
    return good;
}

void share_free(Tiles *tiles)
{
    Share *share = &tiles->share;
    for (int level = 0; level < MOST_LEVELS; level++) {
        halo_buffer_free(&share->inward[level], tiles->compute);
        halo_buffer_free(&share->outward[level], tiles->compute);
    }
    tile_map_free(&share->needs);
    free(share->cuts);
    *share = (Share){0};
}
