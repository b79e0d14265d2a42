#include "water/tiles.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

enum { SELF = 13, ITEMS_FOR_TILE = 64, MOST_ARGUMENTS = 12 };
enum { STAND_IN_ROOM = 125 }; /* places kept for them at the budget: five kinds along each axis */

void tiles_open(Tiles *tiles, Compute *compute, int dimensions, Bounds bounds, Layout layout, double budget_bytes)
{
    *tiles = (Tiles){compute,
                     dimensions,
                     {TILE_X, TILE_Y(dimensions), TILE_Z(dimensions)},
                     bounds,
                     layout,
                     .pool = {compute, (size_t)layout.tile_floats * sizeof(float), .budget_bytes = budget_bytes}};
}

void tiles_close(Tiles *tiles)
{
    pool_close(&tiles->pool);
    tile_map_free(&tiles->map);
    tile_map_free(&tiles->stand_ins);
    compute_release(tiles->compute, &tiles->device_list);
    compute_release(tiles->compute, &tiles->tallies);
    free(tiles->list);
    free(tiles->fresh);
    *tiles = (Tiles){0};
}

static int first_tile(const Tiles *tiles, int axis)
{
    return divide_down(tiles->bounds.low[axis], tiles->shape[axis]);
}

static int last_tile(const Tiles *tiles, int axis)
{
    return divide_down(tiles->bounds.high[axis] - 1, tiles->shape[axis]);
}

bool tiles_bring_within(const Tiles *tiles, TileKey *key)
{
    bool within = true;
    for (int axis = 0; axis < 3; axis++) {
        const int last = last_tile(tiles, axis), at = key->at[axis];
        if (tiles->bounds.periodic[axis])
            key->at[axis] -= divide_down(at, last + 1) * (last + 1);
        else
            within = within && at >= first_tile(tiles, axis) && at <= last;
    }
    return within;
}

TileKey tiles_key_of(const Tiles *tiles, const Tile *tile, int neighbour)
{
    const int steps[3] = {neighbour % 3 - 1, neighbour / 3 % 3 - 1, neighbour / 9 - 1};
    TileKey key = {.level = 0};
    for (int axis = 0; axis < 3; axis++) key.at[axis] = tile->corner[axis] / tiles->shape[axis] + steps[axis];
    return key;
}

static Tile describe(const Tiles *tiles, TileKey key, int place)
{
    Tile tile = {.level = key.level};
    for (int axis = 0; axis < 3; axis++) {
        const int side = tiles->shape[axis], last = last_tile(tiles, axis);
        const int last_size = tiles->bounds.periodic[axis] ? tiles->bounds.high[axis] - last * side : side;
        tile.corner[axis] = key.at[axis] * side;
        tile.size[axis] = key.at[axis] == last ? last_size : side;
        tile.size_before[axis] = key.at[axis] == 0 ? last_size : side;
    }
    for (int n = 0; n < COUNT_OF(tile.near); n++) tile.near[n] = place;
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
    if (!pool_reserve(&tiles->pool, 1, error) ||
        !make_room(&tiles->fresh, &tiles->fresh_capacity, tiles->fresh_count + 1, error))
        return false;
    const int place = pool_take(&tiles->pool);
    if (place < 0) return REFUSE(error, "water.memory is too small even for the walls");
    tiles->fresh[tiles->fresh_count++] = describe(tiles, key, place);
    return tile_map_put(map, key, place, error);
}

/* Missing tiles that the walls cut in the same way share a stand-in. */
static TileKey stand_in_key(const Tiles *tiles, TileKey key)
{
    key.level = -1;
    for (int axis = 0; axis < 3; axis++) {
        const Bounds *bounds = &tiles->bounds;
        const int side = tiles->shape[axis], first_whole = divide_down(bounds->low[axis] + side - 1, side);
        const bool is_whole = key.at[axis] >= first_whole && (key.at[axis] + 1) * side <= bounds->high[axis];
        if (is_whole || bounds->periodic[axis]) key.at[axis] = first_whole;
    }
    return key;
}

bool tiles_need_stand_in(Tiles *tiles, TileKey key, Error *error)
{
    return tile_map_get(&tiles->stand_ins, key) >= 0 ||
           ((tiles->stand_ins.count < STAND_IN_ROOM ||
             REFUSE(error, "there are more kinds of wall than there can be")) &&
            add(tiles, &tiles->stand_ins, key, error));
}

static bool link_neighbours(Tiles *tiles, Tile *tile, Error *error)
{
    const int reach = tiles->dimensions == 3 ? SELF : 4;
    for (int n = SELF - reach; n <= SELF + reach; n++) {
        TileKey key = tiles_key_of(tiles, tile, n);
        tile->near[n] = tiles_bring_within(tiles, &key) ? tile_map_get(&tiles->map, key) : -1;
        if (tile->near[n] >= 0) continue;
        key = stand_in_key(tiles, key);
        if (!tiles_need_stand_in(tiles, key, error)) return false;
        tile->near[n] = tile_map_get(&tiles->stand_ins, key);
    }
    return true;
}

static int by_corner(const void *first, const void *second)
{
    const int *a = ((const Tile *)first)->corner, *b = ((const Tile *)second)->corner;
    const int axis = a[2] != b[2] ? 2 : a[1] != b[1];
    return (a[axis] > b[axis]) - (a[axis] < b[axis]);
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
    tiles->count = 0;
    for (const TileEntry *entry = wanted->entries; entry && entry < wanted->entries + wanted->capacity; entry++)
        if (entry->value >= 0)
            tiles->list[tiles->count++] = describe(tiles, entry->key, tile_map_get(&tiles->map, entry->key));
    qsort(tiles->list, (size_t)tiles->count, sizeof *tiles->list, by_corner);
    return true;
}

static int free_unwanted(Tiles *tiles, const TileMap *wanted)
{
    int freed = 0;
    for (const Tile *tile = tiles->list; tile && tile < tiles->list + tiles->count; tile++) {
        if (tile_map_get(wanted, tiles_key_of(tiles, tile, SELF)) >= 0) continue;
        pool_give_back(&tiles->pool, tile->near[SELF]);
        freed++;
    }
    return freed;
}

static bool place_listed(Tiles *tiles, int new_count, bool *all_fit, Error *error)
{
    /* The budget is judged by counts alone, so what fits does not depend on how the pool grew. */
    int room = tiles_most(tiles) - (tiles->count - new_count), kept = 0;
    *all_fit = new_count <= room;
    if (!pool_reserve(&tiles->pool, min_int(new_count, room), error)) return false;
    room = min_int(room, tiles->pool.free_count);
    *all_fit = *all_fit && new_count <= room;
    tile_map_clear(&tiles->map);
    for (int i = 0; i < tiles->count; i++) {
        const TileKey key = tiles_key_of(tiles, &tiles->list[i], SELF);
        const int place = tiles->list[i].near[SELF];
        if (place < 0 && room-- <= 0) continue;
        if (!(place < 0 ? add(tiles, &tiles->map, key, error) : tile_map_put(&tiles->map, key, place, error)))
            return false;
        tiles->list[kept++] = describe(tiles, key, tile_map_get(&tiles->map, key));
    }
    tiles->count = kept;
    return true;
}

int tiles_most(const Tiles *tiles)
{
    const double bytes = fmin(tiles->pool.budget_bytes, 0.8 * (double)tiles->compute->device.memory_bytes);
    return (int)clamp(bytes / (double)tiles->pool.tile_bytes - (tiles->dimensions == 3 ? STAND_IN_ROOM : 25), 0, 1e8);
}

bool tiles_change(Tiles *tiles, const TileMap *wanted, bool *all_fit, Error *error)
{
    const int freed = free_unwanted(tiles, wanted), new_count = wanted->count - (tiles->count - freed);
    tiles->fresh_count = 0;
    *all_fit = true;
    if (freed == 0 && new_count == 0) return true;
    if (!list_wanted(tiles, wanted, error) || !place_listed(tiles, new_count, all_fit, error)) return false;
    for (int i = 0; i < tiles->count; i++)
        if (!link_neighbours(tiles, &tiles->list[i], error)) return false;
    if (tiles->count)
        compute_write(tiles->compute, tiles->device_list, 0, (size_t)tiles->count * sizeof(Tile), tiles->list);
    return compute_check(tiles->compute, error);
}

static void launch(const Tiles *tiles, cl_mem list, int tile_count, Program *program, const char *kernel,
                   const Argument *arguments, int count)
{
    if (tile_count == 0) return;
    Argument all[MAX_CHUNKS + 3 + MOST_ARGUMENTS];
    int total = 0;
    while (total < MAX_CHUNKS) all[total] = (Argument){sizeof(cl_mem), &tiles->pool.chunks[total]}, total++;
    all[total++] = (Argument){sizeof(cl_mem), &list};
    all[total++] = (Argument){sizeof(cl_mem), &tiles->tallies};
    all[total++] = (Argument){sizeof(Layout), &tiles->layout};
    memcpy(all + total, arguments, (size_t)count * sizeof *arguments);
    program_launch(program, kernel, (Extent){ITEMS_FOR_TILE, tile_count, 1}, all, total + count);
}

void tiles_launch(const Tiles *tiles, Program *program, const char *kernel, const Argument *arguments, int count)
{
    launch(tiles, tiles->device_list, tiles->count, program, kernel, arguments, count);
}

static void launch_on(Tiles *tiles, const Tile *list, int tile_count, Program *program, const char *kernel,
                      const Argument *arguments, int count)
{
    if (tile_count == 0) return;
    const size_t bytes = (size_t)tile_count * sizeof(Tile);
    cl_mem on_device = compute_raw_buffer(tiles->compute, bytes);
    compute_write(tiles->compute, on_device, 0, bytes, list);
    launch(tiles, on_device, tile_count, program, kernel, arguments, count);
    compute_release(tiles->compute, &on_device);
}

void tiles_launch_fresh(Tiles *tiles, Program *program, const char *kernel, const Argument *arguments, int count)
{
    launch_on(tiles, tiles->fresh, tiles->fresh_count, program, kernel, arguments, count);
}

void tiles_launch_stand_ins(Tiles *tiles, Program *program, const char *kernel, const Argument *arguments, int count)
{
    Tile list[STAND_IN_ROOM];
    int found = 0;
    for (int i = 0; i < tiles->stand_ins.capacity; i++) {
        const TileEntry *entry = &tiles->stand_ins.entries[i];
        if (entry->value >= 0) list[found++] = describe(tiles, entry->key, entry->value);
    }
    launch_on(tiles, list, found, program, kernel, arguments, count);
}
