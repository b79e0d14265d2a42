/* Tile keys as nodes of an octree (in 2D, a quadtree). A key's `level` is a class, as in kernels/sim/lbm/tile.h. */
#pragma once

#include "core/base/numbers.h"
#include "kernels/sim/lbm/tile.h"
#include "sim/lbm/tile_map.h"

enum { TILE_SELF = 13 };

/* Returns the key of an ordinary tile (`role` 0) or a ghost tile (a GHOST_ offset) at the same position and level. */
static inline TileKey key_as(TileKey key, int role)
{
    key.level = LEVEL_OF(key.level) + role;
    return key;
}

static inline TileKey key_parent(TileKey key)
{
    return (TileKey){{key.at[0] >> 1, key.at[1] >> 1, key.at[2] >> 1}, LEVEL_OF(key.level) + 1};
}

static inline TileKey key_child(TileKey key, int child)
{
    return (TileKey){{2 * key.at[0] + child % 2, 2 * key.at[1] + child / 2 % 2, 2 * key.at[2] + child / 4},
                     LEVEL_OF(key.level) - 1};
}

/* Neighbours are numbered as in Tile.near. */
static inline TileKey key_beside(TileKey key, int neighbour)
{
    return (TileKey){{key.at[0] + neighbour % 3 - 1, key.at[1] + neighbour / 3 % 3 - 1, key.at[2] + neighbour / 9 - 1},
                     key.level};
}

/* Finds the coarser tile in `map` that contains this one. Returns its value, or -1, and changes `key` to its key. */
static inline int key_holder(const TileMap *map, TileKey *key, int levels)
{
    int value = -1;
    while (value < 0 && LEVEL_OF(key->level) + 1 < levels) value = tile_map_get(map, *key = key_parent(*key));
    return value;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the first argument is a name that is declared
#define FOR_EACH_NEIGHBOUR(n, dimensions)                                                                              \
    for (int n = (dimensions) == 3 ? 0 : 9; n < ((dimensions) == 3 ? 27 : 18); n++)
#define FOR_EACH_ENTRY(entry, map)                                                                                     \
    for (const TileEntry *entry = (map)->entries; entry && entry < (map)->entries + (map)->capacity; entry++)          \
        if (entry->value >= 0)
// NOLINTEND(bugprone-macro-parentheses)
