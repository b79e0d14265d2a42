#include "sim/lbm/tile_allocation.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "sim/lbm/decomposition.h"
#include "sim/lbm/tile_upload.h"

void tiles_open(Tiles *tiles, Compute *compute, int dimensions, Bounds bounds, TileLayout layout, int levels,
                double budget_bytes)
{
    ASSERT(dimensions == 2 || dimensions == 3);
    ASSERT(levels >= 1 && levels <= MOST_LEVELS);
    *tiles = (Tiles){compute,
                     dimensions,
                     {TILE_X, TILE_Y(dimensions), TILE_Z(dimensions)},
                     levels,
                     bounds,
                     layout,
                     {layout, layout, layout},
                     .pool = {compute, (size_t)layout.tile_floats * sizeof(float), .budget_bytes = budget_bytes}};
}

void tiles_close(Tiles *tiles)
{
    decomposition_free(tiles);
    pool_close(&tiles->pool);
    tile_map_free(&tiles->map);
    tile_map_free(&tiles->sentinels);
    compute_release(tiles->compute, &tiles->device_list);
    compute_release(tiles->compute, &tiles->tallies);
    compute_release(tiles->compute, &tiles->uploaded.spare);
    scratch_buffer_release(&tiles->uploaded.edits, tiles->compute);
    free(tiles->uploaded.list);
    readback_cancel(&tiles->report.readback);
    scratch_buffer_release(&tiles->report.measures, tiles->compute);
    compute_release(tiles->compute, &tiles->report.totals);
    tile_map_free(&tiles->idle.keys);
    scratch_buffer_release(&tiles->idle.closing, tiles->compute);
    free(tiles->list);
    free(tiles->fresh);
    *tiles = (Tiles){0};
}

static bool make_room(Tile **list, int *capacity, int count, Error *error)
{
    if (count <= *capacity) return true;
    Tile *grown = realloc(*list, (size_t)(count + count / 8) * sizeof *grown);
    if (!grown) return OUT_OF_MEMORY(error);
    *list = grown;
    *capacity = count + count / 8;
    return true;
}

/* Gives a tile a pool slot, and lists it to be initialised. */
static bool add(Tiles *tiles, TileMap *map, TileKey key, Error *error)
{
    const bool waits = tiles->communicator && key.level >= 0; /* decomposition_assign gives it a slot */
    if (!pool_reserve(&tiles->pool, !waits, error) ||
        !make_room(&tiles->fresh, &tiles->fresh_capacity, tiles->fresh_count + 1, error))
        return false;
    const int slot = waits ? REMOTE_SLOT : pool_take(&tiles->pool);
    if (slot < 0) return REFUSE(error, "water.memory is too small even for the walls");
    tiles->fresh[tiles->fresh_count++] = tiles_describe(tiles, key, slot);
    return tile_map_put(map, key, slot, error);
}

/* Missing tiles that the walls cut in the same way share a sentinel tile. */
static TileKey sentinel_key(const Tiles *tiles, TileKey key)
{
    const Bounds on_level = tiles_bounds(tiles, LEVEL_OF(key.level)), *bounds = &on_level;
    key.level = -1 - LEVEL_OF(key.level);
    for (int axis = 0; axis < 3; axis++) {
        const int side = tiles->shape[axis], first_whole = divide_down(bounds->low[axis] + side - 1, side);
        const bool is_whole = key.at[axis] >= first_whole && (key.at[axis] + 1) * side <= bounds->high[axis];
        if (is_whole || bounds->periodic[axis]) key.at[axis] = first_whole;
    }
    return key;
}

bool tiles_need_sentinel(Tiles *tiles, TileKey key, Error *error)
{
    ASSERT(key.level < 0);
    return tile_map_get(&tiles->sentinels, key) >= 0 ||
           ((tiles->sentinels.count < MAX_SENTINELS * tiles->levels ||
             REFUSE(error, "there are more kinds of wall than there can be")) &&
            add(tiles, &tiles->sentinels, key, error));
}

bool tiles_find_sentinel(Tiles *tiles, TileKey missing, int *slot, Error *error)
{
    const TileKey key = sentinel_key(tiles, missing);
    if ((*slot = tile_map_get(&tiles->sentinels, key)) >= 0) return true;
    if (!tiles_need_sentinel(tiles, key, error)) return false;
    *slot = tile_map_get(&tiles->sentinels, key);
    return true;
}

/* Returns a mask of the rows of a ghost tile that its neighbours read. */
static int rows_read(const Tiles *tiles, TileKey ghost)
{
    const Tile tile = tiles_describe(tiles, ghost, 0);
    int rows = 0;
    FOR_EACH_NEIGHBOUR (n, tiles->dimensions) {
        TileKey reader = key_as(key_beside(ghost, n), 0);
        if (tiles_bring_within(tiles, &reader) && tile_map_get(&tiles->map, reader) >= 0)
            rows |= tiles_rows_toward(tiles, &tile, n);
    }
    return rows;
}

static void link_children(const Tiles *tiles, Tile *tile)
{
    const TileKey key = tiles_key_of(tiles, tile, TILE_SELF);
    const bool takes = tile->level >= GHOST_OF_FINER;
    for (int i = 0; i < 1 << tiles->dimensions; i++) {
        const TileKey child = key_as(key_child(key, i), takes ? 0 : GHOST_OF_COARSER);
        tile->children[i] = tile_map_get(&tiles->map, child);
        if (!takes && tile->children[i] >= 0) tile->rows[i] = rows_read(tiles, child);
    }
    if (takes) tile->rows[0] = rows_read(tiles, key);
}

/* Fills in a tile's children and neighbours. A ghost tile is never stepped, so it needs no neighbours. */
static bool link_neighbours(Tiles *tiles, Tile *tile, Error *error)
{
    if (tile->level % MOST_LEVELS && tile->level / MOST_LEVELS != GHOST_OF_COARSER / MOST_LEVELS)
        link_children(tiles, tile);
    if (tile->level >= MOST_LEVELS) return true;
    const bool shares_two_thirds = tiles_follows(tiles, tile) && (tile[-1].ownership != NOT_OWNED || tiles->links_all);
    FOR_EACH_NEIGHBOUR (n, tiles->dimensions) {
        if (shares_two_thirds && n % 3 < 2) {
            tile->near[n] = tile[-1].near[n + 1];
            continue;
        }
        TileKey key = tiles_key_of(tiles, tile, n);
        tile->near[n] = tiles_bring_within(tiles, &key) ? tiles_find(tiles, &key) : -1;
        if (tile->near[n] < 0 && !tiles_find_sentinel(tiles, key, &tile->near[n], error)) return false;
    }
    return true;
}

static bool list_requested(Tiles *tiles, const TileMap *requested, Error *error)
{
    const int capacity = tiles->capacity;
    if (!make_room(&tiles->list, &tiles->capacity, requested->count + MAX_SENTINELS, error)) return false;
    if (tiles->capacity != capacity) {
        compute_release(tiles->compute, &tiles->device_list);
        compute_release(tiles->compute, &tiles->tallies);
        compute_release(tiles->compute, &tiles->uploaded.spare);
        tiles->uploaded.count = 0;
        tiles->device_list = compute_buffer(tiles->compute, (size_t)tiles->capacity * sizeof(Tile));
        if (!tiles->communicator)
            tiles->uploaded.spare = compute_buffer(tiles->compute, (size_t)tiles->capacity * sizeof(Tile));
        tiles->tallies = compute_buffer(tiles->compute, (size_t)tiles->capacity * sizeof(int[TALLIES]));
    }
    int count = 0;
    FOR_EACH_ENTRY (entry, requested)
        tiles->list[count++] = tiles_describe(tiles, entry->key, tile_map_get(&tiles->map, entry->key));
    qsort(tiles->list, (size_t)count, sizeof *tiles->list, tiles_by_class);
    return true;
}

static int free_unrequested(Tiles *tiles, const TileMap *requested)
{
    int freed = 0;
    for (const Tile *tile = tiles->list; tile && tile < tiles->list + tiles->starts[TILE_CLASSES]; tile++) {
        if (tile_map_get(requested, tiles_key_of(tiles, tile, TILE_SELF)) >= 0) continue;
        if (!tiles->before) pool_give_back(&tiles->pool, tile->near[TILE_SELF]);
        freed++;
    }
    return freed;
}

void tiles_release_removed(Tiles *tiles)
{
    ASSERT(tiles->before);
    FOR_EACH_ENTRY (entry, tiles->before)
        if (tile_map_get(&tiles->map, entry->key) < 0) pool_give_back(&tiles->pool, entry->value);
    tiles->before = NULL;
}

static bool assign_slots(Tiles *tiles, int count, int new_count, bool *all_fit, Error *error)
{
    /* The budget is judged by counts alone, so what fits does not depend on how the pool grew. */
    int room = tiles_limit(tiles) - (count - new_count), kept = 0;
    *all_fit = new_count <= room;
    if (!tiles->communicator && !pool_reserve(&tiles->pool, min_int(new_count, room), error)) return false;
    if (!tiles->communicator) room = min_int(room, tiles->pool.free_count);
    *all_fit = *all_fit && new_count <= room;
    tile_map_clear(&tiles->map);
    memset(tiles->starts, 0, sizeof tiles->starts);
    for (int i = 0; i < count; i++) {
        const TileKey key = tiles_key_of(tiles, &tiles->list[i], TILE_SELF);
        const int slot = tiles->list[i].near[TILE_SELF];
        if (slot < 0 && room-- <= 0) continue;
        if (!(slot < 0 ? add(tiles, &tiles->map, key, error) : tile_map_put(&tiles->map, key, slot, error)))
            return false;
        tiles->list[kept++] = tiles_describe(tiles, key, tile_map_get(&tiles->map, key));
        tiles->starts[key.level + 1]++;
    }
    for (int tile_class = 0; tile_class < TILE_CLASSES; tile_class++)
        tiles->starts[tile_class + 1] += tiles->starts[tile_class];
    tiles->count = tiles->starts[1];
    ASSERT(tiles->map.count == kept && tiles->starts[TILE_CLASSES] == kept);
    return true;
}

int tiles_limit(const Tiles *tiles)
{
    /* Ranks must agree on this count, and their devices may differ. */
    const double bytes = fmin(tiles->pool.budget_bytes,
                              tiles->communicator ? INFINITY : 0.8 * (double)tiles->compute->device.memory_bytes);
    const int sentinels = tiles->levels * (tiles->dimensions == 3 ? MAX_SENTINELS : 25);
    return (int)clamp(bytes / (double)tiles->pool.tile_bytes - sentinels, 0, 1e8);
}

bool tiles_change(Tiles *tiles, const TileMap *requested, bool *all_fit, Error *error)
{
    const int freed = free_unrequested(tiles, requested),
              new_count = requested->count - (tiles->starts[TILE_CLASSES] - freed);
    tiles->fresh_count = 0;
    *all_fit = true;
    if (freed == 0 && new_count == 0) return true;
    return list_requested(tiles, requested, error) &&
           assign_slots(tiles, requested->count, new_count, all_fit, error) && tiles_link(tiles, error);
}

bool tiles_link(Tiles *tiles, Error *error)
{
    if (!decomposition_assign(tiles, error)) return false;
    const int count = tiles->starts[TILE_CLASSES];
    for (int i = 0; i < count; i++)
        if ((tiles->list[i].ownership != NOT_OWNED || tiles->links_all) &&
            !link_neighbours(tiles, &tiles->list[i], error))
            return false;
    if (!tiles_upload(tiles, error)) return false;
    if (tiles->fresh_count) qsort(tiles->fresh, (size_t)tiles->fresh_count, sizeof(Tile), tiles_by_class);
    return compute_check(tiles->compute, error);
}
