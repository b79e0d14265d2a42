#include "sim/surface/tile_neighbours.h"

#include "core/base/assert.h"

/* The list's order: by z, then y, then x. */
static int compare_corners(const int a[3], const int b[3])
{
    const int axis = a[2] != b[2] ? 2 : a[1] != b[1] ? 1 : 0;
    return (a[axis] > b[axis]) - (a[axis] < b[axis]);
}

/* The list is sorted, so the neighbours on any one side come in order too. */
void tile_neighbours_find(const Tiles *tiles, TileNeighbours *neighbours)
{
    const Tile *list = tiles->list;
    for (int i = 1; i < tiles->count; i++) ASSERT(compare_corners(list[i - 1].corner, list[i].corner) < 0);
    for (int side = 0; side < 27; side++) {
        const int step[3] = {side % 3 - 1, side / 3 % 3 - 1, side / 9 - 1};
        for (int tile = 0, other = 0; tile < tiles->count; tile++) {
            int wanted[3];
            for (int axis = 0; axis < 3; axis++)
                wanted[axis] = list[tile].corner[axis] + step[axis] * tiles->shape[axis];
            while (other < tiles->count - 1 && compare_corners(list[other].corner, wanted) < 0) other++;
            neighbours[tile].at[side] = compare_corners(list[other].corner, wanted) == 0 ? other : -1;
        }
    }
}
