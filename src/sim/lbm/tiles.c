#include "sim/lbm/tiles.h"

#include <stdlib.h>
#include <string.h>

#include "sim/lbm/share.h"

void tiles_open(Tiles *tiles, Compute *compute, int dimensions, Bounds bounds, TileLayout layout, int levels,
                double budget_bytes)
{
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
    share_free(tiles);
    pool_close(&tiles->pool);
    tile_map_free(&tiles->map);
    tile_map_free(&tiles->stand_ins);
    compute_release(tiles->compute, &tiles->device_list);
    compute_release(tiles->compute, &tiles->tallies);
    free(tiles->list);
    free(tiles->fresh);
    *tiles = (Tiles){0};
}

Bounds tiles_bounds(const Tiles *tiles, int level)
{
    Bounds bounds = tiles->bounds;
    for (int axis = 0; axis < 3; axis++) {
        bounds.low[axis] >>= level;
        bounds.high[axis] = ((bounds.high[axis] - 1) >> level) + 1;
    }
    return bounds;
}

/* The tile that holds this cell of the finest level. Sides are powers of two. */
static int tile_at(const Tiles *tiles, int tile_class, int axis, int cell)
{
    return cell >> (__builtin_ctz((unsigned)tiles->shape[axis]) + LEVEL_OF(tile_class));
}

bool tiles_bring_within(const Tiles *tiles, TileKey *key)
{
    bool within = true;
    for (int axis = 0; axis < 3; axis++) {
        const int last = tile_at(tiles, key->level, axis, tiles->bounds.high[axis] - 1), at = key->at[axis];
        if (tiles->bounds.periodic[axis])
            key->at[axis] -= divide_down(at, last + 1) * (last + 1);
        else
            within = within && at >= tile_at(tiles, key->level, axis, tiles->bounds.low[axis]) && at <= last;
    }
    return within;
}

TileKey tiles_key_of(const Tiles *tiles, const Tile *tile, int neighbour)
{
    TileKey key = {.level = tile->level};
    for (int axis = 0; axis < 3; axis++) key.at[axis] = tile_at(tiles, 0, axis, tile->corner[axis]);
    return key_beside(key, neighbour);
}

Tile tiles_describe(const Tiles *tiles, TileKey key, int position)
{
    Tile tile = {.level = key.level};
    const Bounds bounds = tiles_bounds(tiles, LEVEL_OF(key.level));
    for (int axis = 0; axis < 3; axis++) {
        const int side = tiles->shape[axis], last = tile_at(tiles, 0, axis, bounds.high[axis] - 1);
        const int last_size = bounds.periodic[axis] ? bounds.high[axis] - last * side : side;
        tile.corner[axis] = key.at[axis] * side;
        tile.size[axis] = key.at[axis] == last ? last_size : side;
        tile.size_before[axis] = key.at[axis] == 0 ? last_size : side;
    }
    for (int n = 0; n < COUNT_OF(tile.near); n++) tile.near[n] = position;
    return tile;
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

/* Gives the tile a place, and lists it to be started. */
static bool add(Tiles *tiles, TileMap *map, TileKey key, Error *error)
{
    const bool waits = tiles->communicator && key.level >= 0; /* for share_out */
    if (!pool_reserve(&tiles->pool, !waits, error) ||
        !make_room(&tiles->fresh, &tiles->fresh_capacity, tiles->fresh_count + 1, error))
        return false;
    const int position = waits ? ELSEWHERE : pool_take(&tiles->pool);
    if (position < 0) return REFUSE(error, "water.memory is too small even for the walls");
    tiles->fresh[tiles->fresh_count++] = tiles_describe(tiles, key, position);
    return tile_map_put(map, key, position, error);
}

/* Missing tiles that the walls cut in the same way share a stand-in. */
static TileKey stand_in_key(const Tiles *tiles, TileKey key)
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

bool tiles_need_stand_in(Tiles *tiles, TileKey key, Error *error)
{
    return tile_map_get(&tiles->stand_ins, key) >= 0 ||
           ((tiles->stand_ins.count < STAND_IN_ROOM * tiles->levels ||
             REFUSE(error, "there are more kinds of wall than there can be")) &&
            add(tiles, &tiles->stand_ins, key, error));
}

int tiles_rows_toward(const Tiles *tiles, const Tile *tile, int neighbour)
{
    const int y = neighbour / 3 % 3, z = neighbour / 9, height = tiles->shape[1];
    const int in_layer = y == 1 ? (1 << height) - 1 : 1 << y / 2 * (tile->size[1] - 1);
    int rows = 0;
    for (int layer = 0; layer < tiles->shape[2]; layer++)
        if (z == 1 || layer == z / 2 * (tile->size[2] - 1)) rows |= in_layer << layer * height;
    return rows;
}

int tiles_find(const Tiles *tiles, TileKey *key)
{
    int position = -1;
    for (int role = 0; role < (tiles->levels > 1 ? TILE_CLASSES : 1) && position < 0; role += MOST_LEVELS)
        position = tile_map_get(&tiles->map, *key = key_as(*key, role));
    return position;
}

/* Those of a ghost that lie beside the tiles which read it. */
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

/* Nothing reads round a ghost. */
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
        if (tile->near[n] >= 0) continue;
        key = stand_in_key(tiles, key);
        if (!tiles_need_stand_in(tiles, key, error)) return false;
        tile->near[n] = tile_map_get(&tiles->stand_ins, key);
    }
    return true;
}

int tiles_by_corner(const void *first, const void *second)
{
    const int *a = ((const Tile *)first)->corner, *b = ((const Tile *)second)->corner;
    const int axis = a[2] != b[2] ? 2 : a[1] != b[1];
    return (a[axis] > b[axis]) - (a[axis] < b[axis]);
}

static int by_sort(const void *first, const void *second)
{
    const int rise = ((const Tile *)first)->level - ((const Tile *)second)->level;
    return rise ? rise : tiles_by_corner(first, second);
}

static bool list_wanted(Tiles *tiles, const TileMap *wanted, Error *error)
{
    const int capacity = tiles->capacity;
    if (!make_room(&tiles->list, &tiles->capacity, wanted->count + STAND_IN_ROOM, error)) return false;
    if (tiles->capacity != capacity) {
        compute_release(tiles->compute, &tiles->device_list);
        compute_release(tiles->compute, &tiles->tallies);
        tiles->device_list = compute_buffer(tiles->compute, (size_t)tiles->capacity * sizeof(Tile));
        tiles->tallies = compute_buffer(tiles->compute, (size_t)tiles->capacity * sizeof(int[TALLIES]));
    }
    int count = 0;
    FOR_EACH_ENTRY (entry, wanted)
        tiles->list[count++] = tiles_describe(tiles, entry->key, tile_map_get(&tiles->map, entry->key));
    qsort(tiles->list, (size_t)count, sizeof *tiles->list, by_sort);
    return true;
}

static int free_unwanted(Tiles *tiles, const TileMap *wanted)
{
    int freed = 0;
    for (const Tile *tile = tiles->list; tile && tile < tiles->list + tiles->starts[TILE_CLASSES]; tile++) {
        if (tile_map_get(wanted, tiles_key_of(tiles, tile, TILE_SELF)) >= 0) continue;
        if (!tiles->before) pool_give_back(&tiles->pool, tile->near[TILE_SELF]);
        freed++;
    }
    return freed;
}

void tiles_release_leavers(Tiles *tiles)
{
    FOR_EACH_ENTRY (entry, tiles->before)
        if (tile_map_get(&tiles->map, entry->key) < 0) pool_give_back(&tiles->pool, entry->value);
    tiles->before = NULL;
}

static bool place_listed(Tiles *tiles, int count, int new_count, bool *all_fit, Error *error)
{
    /* The budget is judged by counts alone, so what fits does not depend on how the pool grew. */
    int room = tiles_most(tiles) - (count - new_count), kept = 0;
    *all_fit = new_count <= room;
    if (!tiles->communicator && !pool_reserve(&tiles->pool, min_int(new_count, room), error)) return false;
    if (!tiles->communicator) room = min_int(room, tiles->pool.free_count);
    *all_fit = *all_fit && new_count <= room;
    tile_map_clear(&tiles->map);
    memset(tiles->starts, 0, sizeof tiles->starts);
    for (int i = 0; i < count; i++) {
        const TileKey key = tiles_key_of(tiles, &tiles->list[i], TILE_SELF);
        const int position = tiles->list[i].near[TILE_SELF];
        if (position < 0 && room-- <= 0) continue;
        if (!(position < 0 ? add(tiles, &tiles->map, key, error) : tile_map_put(&tiles->map, key, position, error)))
            return false;
        tiles->list[kept++] = tiles_describe(tiles, key, tile_map_get(&tiles->map, key));
        tiles->starts[key.level + 1]++;
    }
    for (int tile_class = 0; tile_class < TILE_CLASSES; tile_class++) tiles->starts[tile_class + 1] += tiles->starts[tile_class];
    tiles->count = tiles->starts[1];
    return true;
}

int tiles_most(const Tiles *tiles)
{
    /* Ranks must agree on it, and their devices may differ. */
    const double bytes = fmin(tiles->pool.budget_bytes,
                              tiles->communicator ? INFINITY : 0.8 * (double)tiles->compute->device.memory_bytes);
    const int stand_ins = tiles->levels * (tiles->dimensions == 3 ? STAND_IN_ROOM : 25);
    return (int)clamp(bytes / (double)tiles->pool.tile_bytes - stand_ins, 0, 1e8);
}

bool tiles_change(Tiles *tiles, const TileMap *wanted, bool *all_fit, Error *error)
{
    const int freed = free_unwanted(tiles, wanted), new_count = wanted->count - (tiles->starts[TILE_CLASSES] - freed);
    tiles->fresh_count = 0;
    *all_fit = true;
    if (freed == 0 && new_count == 0) return true;
    return list_wanted(tiles, wanted, error) && place_listed(tiles, wanted->count, new_count, all_fit, error) &&
           tiles_link(tiles, error);
}

bool tiles_link(Tiles *tiles, Error *error)
{
    if (!share_out(tiles, error)) return false;
    const int count = tiles->starts[TILE_CLASSES];
    for (int i = 0; i < count; i++)
        if ((tiles->list[i].ownership != NOT_OWNED || tiles->links_all) && !link_neighbours(tiles, &tiles->list[i], error))
            return false;
    if (count) compute_write(tiles->compute, tiles->device_list, 0, (size_t)count * sizeof(Tile), tiles->list);
    if (tiles->fresh_count) qsort(tiles->fresh, (size_t)tiles->fresh_count, sizeof(Tile), by_sort);
    return compute_check(tiles->compute, error);
}
