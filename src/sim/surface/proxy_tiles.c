#include "sim/surface/proxy_tiles.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"

enum { NOWHERE = 1 << 29 }; /* a z beyond any domain, which sorts last */

/* Lists the fine tiles in a coarse one that touch a wall, and returns their count. Each reads the coarse tile's cells.
 * `to` may be NULL. */
static int list_at_walls(const Tiles *tiles, const Tile *coarse, Tile *to)
{
    const int level = coarse->level, across = 1 << level;
    int count = 0;
    for (int i = 0; i < across * across * across; i++) {
        Tile tile = *coarse;
        bool is_at_wall = false, is_within = true;
        for (int axis = 0; axis < 3; axis++) {
            const int side = tiles->shape[axis], high = tiles->bounds.high[axis];
            tile.corner[axis] = coarse->corner[axis] * across + (i >> axis * level) % across * side;
            tile.size[axis] = min_int(side, high - tile.corner[axis]);
            is_at_wall |= tile.corner[axis] <= tiles->bounds.low[axis] || tile.corner[axis] + side >= high;
            is_within &= tile.size[axis] > 0;
        }
        if (is_at_wall && is_within && to) to[count] = tile;
        count += is_at_wall && is_within;
    }
    return count;
}

void proxy_tiles_free(Tiles *proxies)
{
    if (proxies->compute) compute_release(proxies->compute, &proxies->device_list);
    free(proxies->list);
    *proxies = (Tiles){0};
}

bool proxy_tiles_make(Tiles *proxies, const Tiles *tiles, Error *error)
{
    ASSERT(tiles->starts[MOST_LEVELS] > tiles->count);
    proxy_tiles_free(proxies);
    const Tile *coarse = tiles->list + tiles->count, *end = tiles->list + tiles->starts[MOST_LEVELS];
    int count = tiles->count + 1;
    for (const Tile *tile = coarse; tile < end; tile++) count += list_at_walls(tiles, tile, NULL);
    Tile *list = malloc((size_t)count * sizeof *list), *to = list + tiles->count;
    if (!list) return OUT_OF_MEMORY(error);
    memcpy(list, tiles->list, (size_t)tiles->count * sizeof *list);
    for (const Tile *tile = coarse; tile < end; tile++) to += list_at_walls(tiles, tile, to);
    *to = *coarse;
    to->corner[2] = NOWHERE;
    memcpy(to->size, tiles->shape, sizeof to->size);
    qsort(list, (size_t)count, sizeof *list, tiles_by_corner);
    *proxies = *tiles;
    proxies->list = list;
    proxies->count = count;
    proxies->device_list = compute_raw_buffer(tiles->compute, (size_t)count * sizeof *list);
    compute_write(tiles->compute, proxies->device_list, 0, (size_t)count * sizeof *list, list);
    return true;
}

void proxy_tiles_link(const Tiles *proxies, const Tiles *tiles, TileNeighbours *neighbours)
{
    for (int i = 0; i < proxies->count; i++)
        for (int n = 0; n < 27; n++) {
            if (neighbours[i].at[n] >= 0) continue;
            TileKey key = tiles_key_of(tiles, &proxies->list[i], n);
            key.level = 0;
            bool is_within = true;
            for (int axis = 0; axis < 3; axis++)
                is_within &= (int64_t)key.at[axis] * tiles->shape[axis] < tiles->bounds.high[axis];
            if (i == proxies->count - 1 || (is_within && key_holder(&tiles->map, &key, tiles->levels) >= 0))
                neighbours[i].at[n] = proxies->count - 1;
        }
}
