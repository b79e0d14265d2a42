#include "core/compute/grid.h"

#include "core/base/assert.h"
#include "core/base/numbers.h"

/* TAIL floats follow the last row, since the sampler loads whole vectors past the last cell that it needs. */
enum { WIDEST_SPAN = 16, GHOSTS = LOW_GHOSTS + HIGH_GHOSTS, TAIL = 3 * WIDEST_SPAN };

static int pitch_of(int cells)
{
    return round_up(cells + GHOSTS, WIDEST_SPAN);
}

double grid_plane_bytes(const int cells[3], int dimensions)
{
    const double rows = (double)(cells[1] + GHOSTS) * (dimensions == 3 ? cells[2] + GHOSTS : 1);
    return sizeof(float) * (pitch_of(cells[0]) * rows + WIDEST_SPAN + TAIL);
}

Grid grid_make(const int cells[3], const int periodic[3], int dimensions)
{
    ASSERT((dimensions == 2 || dimensions == 3) && cells[0] > 0 && cells[1] > 0);
    Grid grid = {.cells = {cells[0], cells[1], cells[2]}, .stride = {1, pitch_of(cells[0]), 0}};
    if (dimensions == 3) grid.stride[2] = grid.stride[1] * (cells[1] + GHOSTS);
    for (int axis = 0; axis < dimensions && periodic; axis++) grid.periodic[axis] = periodic[axis];
    grid.origin = WIDEST_SPAN + LOW_GHOSTS * (grid.stride[1] + grid.stride[2]);
    grid.plane = (int)(grid_plane_bytes(cells, dimensions) / sizeof(float));
    return grid;
}

cl_mem grid_buffer(Compute *compute, Grid grid, int channels)
{
    return compute_buffer(compute, (size_t)grid.plane * (size_t)channels * sizeof(float));
}
