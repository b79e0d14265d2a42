/* Lists the tiles to mesh, and links them. Each list is sorted by z, then y, then x, so a tile is found by bisection.
 */
#include "kernels/core/compute/lanes.cl"
#include "kernels/sim/lbm/tile.h"
#include "kernels/sim/surface/records.h"

#define TILE_SIDES ((int3)(TILE_X, TILE_Y(3), TILE_Z(3)))

INLINE int3 three_ints(__global const int *from)
{
    return (int3)(from[0], from[1], from[2]);
}

INLINE bool precedes(int3 a, int3 b)
{
    return a.z != b.z ? a.z < b.z : a.y != b.y ? a.y < b.y : a.x < b.x;
}

INLINE bool is_same_corner(int3 a, int3 b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

/* The first of the tiles from `first` up to `end` that does not precede this corner, or `end`. */
INLINE int lower_bound(__global const Tile *list, int first, int end, int3 corner)
{
    while (first < end) {
        const int middle = (first + end) / 2;
        if (precedes(three_ints(list[middle].corner), corner))
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

/* Merges the fine tiles and the proxies into one list. An entry's place is its own index, plus the number of entries
 * of the other list that precede it. */
__kernel void merge_proxies(__global Tile *merged, __global const Tile *tiles, int fine_count,
                            __global const ProxyTile *proxies, int proxy_count)
{
    const int item = get_global_id(0);
    if (item < fine_count) {
        int before = 0;
        for (int end = proxy_count; before < end;) {
            const int middle = (before + end) / 2;
            if (precedes(three_ints(proxies[middle].corner), three_ints(tiles[item].corner)))
                before = middle + 1;
            else
                end = middle;
        }
        merged[item + before] = tiles[item];
    } else if (item < fine_count + proxy_count) {
        __global const ProxyTile *proxy = proxies + (item - fine_count);
        __global Tile *to = merged + (item - fine_count) + lower_bound(tiles, 0, fine_count, three_ints(proxy->corner));
        *to = tiles[proxy->coarse];
        for (int axis = 0; axis < 3; axis++) {
            to->corner[axis] = proxy->corner[axis];
            to->size[axis] = proxy->size[axis];
        }
    }
}

/* Whether a coarse tile covers the fine tile that would have this corner. */
INLINE bool lies_in_coarse_tile(__global const Tile *tiles, CoarseLevels coarse, MeshDomain domain, int3 corner)
{
    bool found = false;
    UNROLLED_FOR (int level = 1; level < MOST_LEVELS; level++) {
        const int3 parent = corner >> level & -TILE_SIDES;
        const int end = coarse.starts[level + 1], at = lower_bound(tiles, coarse.starts[level], end, parent);
        found |= at < end && is_same_corner(three_ints(tiles[at].corner), parent);
    }
    return found && corner.x < domain.high[0] && corner.y < domain.high[1] && corner.z < domain.high[2];
}

/* A work item finds three of a tile's neighbours, which follow each other along x. Where there are coarse levels, the
 * last tile of `list` stands for any neighbour that lies in them. */
__kernel void find_neighbours(__global TileNeighbours *neighbours, __global const Tile *list, int count,
                              __global const Tile *solver_tiles, CoarseLevels coarse, MeshDomain domain)
{
    const int tile = get_global_id(0) / 9, row = get_global_id(0) % 9;
    if (tile >= count) return;
    const bool has_coarse = coarse.starts[MOST_LEVELS] > coarse.starts[1];
    int3 corner = three_ints(list[tile].corner) + (int3)(-1, row % 3 - 1, row / 3 - 1) * TILE_SIDES;
    int next = lower_bound(list, 0, count, corner);
    for (int x = 0; x < 3; x++, corner.x += TILE_X) {
        int neighbour = -1;
        if (next < count && is_same_corner(three_ints(list[next].corner), corner))
            neighbour = next++;
        else if (has_coarse && (tile == count - 1 || lies_in_coarse_tile(solver_tiles, coarse, domain, corner)))
            neighbour = count - 1;
        neighbours[tile].at[3 * row + x] = neighbour;
    }
}
