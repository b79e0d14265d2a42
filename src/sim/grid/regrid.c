#include "sim/grid/regrid.h"

#include "core/base/assert.h"
#include "sim/grid/boundary.h"

/* Interpolation stops at the outermost values. Beyond them a no-slip wall would slow even an inviscid flow. */
static SampleBounds inner_reach(const MacGrid *mac, Quantity quantity, int channel, Grid grid)
{
    SampleBounds reach = boundary_sample_bounds(mac, quantity, channel);
    for (int axis = 0; axis < mac->dimensions; axis++) {
        if (grid.periodic[axis] || (quantity == QUANTITY_VELOCITY && axis == channel)) continue;
        reach.low[axis] = 0;
        reach.high[axis] = (float)grid.cells[axis] - 1;
    }
    return reach;
}

void regrid_field(const MacGrid *to, const MacGrid *from, Quantity quantity, cl_mem to_field, cl_mem from_field,
                  double scale)
{
    ASSERT(to->dimensions == from->dimensions);
    const bool staggered = quantity == QUANTITY_VELOCITY;
    const Grid grid = mac_grid_layout(to, quantity), old_grid = mac_grid_layout(from, quantity);
    boundary_apply(from, quantity, from_field);
    for (int channel = 0; channel < mac_grid_channels(to, quantity); channel++)
        LAUNCH(mac_grid_program(to, "kernels/sim/grid/regrid.cl"), "resample_plane", grid_extent(grid, staggered),
               to_field, grid, from_field, old_grid, inner_reach(from, quantity, channel, old_grid),
               grid_ratio(old_grid, grid), channel, staggered ? channel : -1, (float)scale);
    boundary_apply(to, quantity, to_field);
}

void regrid_common_fields(MacGrid *to, const MacGrid *from)
{
    regrid_field(to, from, QUANTITY_VELOCITY, to->velocity, from->velocity, 1);
    regrid_field(to, from, QUANTITY_DYE, to->dye, from->dye, 1);
    /* The stored pressure has the cell size in its denominator. */
    regrid_field(to, from, QUANTITY_NEUMANN, to->pressure, from->pressure, from->cell_size / to->cell_size);
    to->steps = from->steps;
    to->has_dye = from->has_dye;
    to->awaits_outline = from->awaits_outline;
}
