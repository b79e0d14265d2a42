#include "sim/surface/cover.h"

#include <stdlib.h>
#include <string.h>

enum { NOWHERE = 1 << 29 };

/* The fine tiles in a coarse one that lie at a wall. Each reads the coarse one's cells. `to` may be NULL. */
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

void cover_free(Tiles *cover)
{
    if (cover->compute) compute_release(cover->compute, &cover->device_list);
    free(cover->list);
    *cover = (Tiles){0};
}

bool cover_make(Tiles *cover, const Tiles *tiles, Error *error)
{
    cover_free(cover);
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
    *cover = *tiles;
    cover->list = list;
    cover->count = count;
    cover->device_list = compute_raw_buffer(tiles->compute, (size_t)count * sizeof *list);
    compute_write(tiles->compute, cover->device_list, 0, (size_t)count * sizeof *list, list);
    return true;
}

void cover_link(const Tiles *cover, const Tiles *tiles, Neighbours *neighbours)
{
    for (int i = 0; i < cover->count; i++)
        for (int n = 0; n < 27; n++) {
            if (neighbours[i].at[n] >= 0) continue;
            TileKey key = tiles_key_of(tiles, &cover->list[i], n);
            key.level = 0;
            bool is_within = true;
            for (int axis = 0; axis < 3; axis++)
                is_within &= (int64_t)key.at[axis] * tiles->shape[axis] < tiles->bounds.high[axis];
            if (i == cover->count - 1 || (is_within && key_holder(&tiles->map, &key, tiles->levels) >= 0))
                neighbours[i].at[n] = cover->count - 1;
        }
}
