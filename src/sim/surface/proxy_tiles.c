#include "sim/surface/proxy_tiles.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/compute/launch_each.h"

enum { NOWHERE = 1 << 29 }; /* a z beyond any domain, which sorts last */

/* Lists the fine tiles in a coarse one that touch a wall, and returns their count. Each reads the coarse tile's cells.
 * `to` may be NULL. */
static int list_at_walls(const Tiles *tiles, const Tile *coarse, ProxyTile *to)
{
    const int level = coarse->level, across = 1 << level;
    int count = 0;
    for (int i = 0; i < across * across * across; i++) {
        ProxyTile tile = {.coarse = (int)(coarse - tiles->list)};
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

/* The order of a list of tiles: by z, then y, then x. */
static int by_corner(const void *first, const void *second)
{
    const int *a = ((const ProxyTile *)first)->corner, *b = ((const ProxyTile *)second)->corner;
    const int axis = a[2] != b[2] ? 2 : a[1] != b[1];
    return (a[axis] > b[axis]) - (a[axis] < b[axis]);
}

void proxy_tiles_release(ProxyTiles *proxies, Compute *compute)
{
    compute_release(compute, &proxies->merged);
    compute_release(compute, &proxies->proxies);
    *proxies = (ProxyTiles){0};
}

bool proxy_tiles_update(ProxyTiles *proxies, const Tiles *tiles, Error *error)
{
    ASSERT(tiles->starts[MOST_LEVELS] > tiles->count);
    Compute *compute = tiles->compute;
    const Tile *coarse = tiles->list + tiles->count, *end = tiles->list + tiles->starts[MOST_LEVELS];
    int count = 1;
    for (const Tile *tile = coarse; tile < end; tile++) count += list_at_walls(tiles, tile, NULL);
    ProxyTile *list = malloc((size_t)count * sizeof *list), *to = list;
    if (!list) return OUT_OF_MEMORY(error);
    for (const Tile *tile = coarse; tile < end; tile++) to += list_at_walls(tiles, tile, to);
    *to = (ProxyTile){{coarse->corner[0], coarse->corner[1], NOWHERE}, .coarse = tiles->count};
    memcpy(to->size, tiles->shape, sizeof to->size);
    qsort(list, (size_t)count, sizeof *list, by_corner);

    const int total = tiles->count + count;
    if (total > proxies->room) {
        proxy_tiles_release(proxies, compute);
        proxies->room = total + total / 4;
        proxies->merged = compute_raw_buffer(compute, (size_t)proxies->room * sizeof(Tile));
        proxies->proxies = compute_raw_buffer(compute, (size_t)proxies->room * sizeof(ProxyTile));
    }
    compute_write(compute, proxies->proxies, 0, (size_t)count * sizeof *list, list);
    free(list);
    LAUNCH_EACH(program_get(compute, "kernels/sim/surface/tiles.cl", 3), "merge_proxies", total, proxies->merged,
                tiles->device_list, tiles->count, proxies->proxies, count);
    proxies->tiles = *tiles;
    proxies->tiles.list = NULL;
    proxies->tiles.device_list = proxies->merged;
    proxies->tiles.count = total;
    return true;
}
