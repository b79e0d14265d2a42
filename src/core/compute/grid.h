/* Laying out and allocating dense fields. */
#pragma once

#include "core/compute/program.h"
#include "kernels/core/compute/grid.h"

/* The size of one channel. Check it before calling grid_make, whose int offsets overflow on too large a grid. */
double grid_plane_bytes(const int cells[3], int dimensions);

/* `periodic` may be NULL. */
Grid grid_make(const int cells[3], const int periodic[3], int dimensions);
cl_mem grid_buffer(Compute *compute, Grid grid, int channels);

static inline int grid_index(const Grid *grid, int x, int y, int z)
{
    return grid->origin + x + y * grid->stride[1] + z * grid->stride[2];
}

static inline size_t grid_cell_count(const Grid *grid)
{
    return (size_t)grid->cells[0] * (size_t)grid->cells[1] * (size_t)grid->cells[2];
}

/* The launch extent of a grid, enlarged by `more` cells along each of its axes. */
static inline Extent grid_extent(Grid grid, int more)
{
    return (Extent){grid.cells[0] + more, grid.cells[1] + more, grid.stride[2] ? grid.cells[2] + more : 1};
}
