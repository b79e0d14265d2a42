#include "sim/lbm/tiles.h"

#include "core/base/assert.h"

Bounds tiles_bounds(const Tiles *tiles, int level)
{
    ASSERT(level >= 0 && level < tiles->levels);
    Bounds bounds = tiles->bounds;
    for (int axis = 0; axis < 3; axis++) {
        bounds.low[axis] >>= level;
        bounds.high[axis] = ((bounds.high[axis] - 1) >> level) + 1;
    }
    return bounds;
}

/* Returns the coordinate of the tile of this class that holds a cell of the finest level. Sides are powers of two. */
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

Tile tiles_describe(const Tiles *tiles, TileKey key, int slot)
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
    for (int n = 0; n < COUNT_OF(tile.near); n++) tile.near[n] = slot;
    return tile;
}

int tiles_rows_toward(const Tiles *tiles, const Tile *tile, int neighbour)
{
    ASSERT(neighbour >= 0 && neighbour < COUNT_OF(tile->near));
    const int y = neighbour / 3 % 3, z = neighbour / 9, height = tiles->shape[1];
    const int in_layer = y == 1 ? (1 << height) - 1 : 1 << y / 2 * (tile->size[1] - 1);
    int rows = 0;
    for (int layer = 0; layer < tiles->shape[2]; layer++)
        if (z == 1 || layer == z / 2 * (tile->size[2] - 1)) rows |= in_layer << layer * height;
    return rows;
}

int tiles_find(const Tiles *tiles, TileKey *key)
{
    int slot = -1;
    for (int role = 0; role < (tiles->levels > 1 ? TILE_CLASSES : 1) && slot < 0; role += MOST_LEVELS)
        slot = tile_map_get(&tiles->map, *key = key_as(*key, role));
    return slot;
}

int tiles_by_corner(const void *first, const void *second)
{
    const int *a = ((const Tile *)first)->corner, *b = ((const Tile *)second)->corner;
    const int axis = a[2] != b[2] ? 2 : a[1] != b[1];
    return (a[axis] > b[axis]) - (a[axis] < b[axis]);
}

int tiles_by_class(const void *first, const void *second)
{
    const int rise = ((const Tile *)first)->level - ((const Tile *)second)->level;
    return rise ? rise : tiles_by_corner(first, second);
}
