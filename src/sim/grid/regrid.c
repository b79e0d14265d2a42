#include "sim/grid/regrid.h"

#include "core/base/assert.h"
#include "kernels/sim/grid/advect.h"
#include "sim/grid/boundary.h"
#include "sim/shapes/barriers.h"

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

static bool has_anchors(const MacGrid *mac, Quantity quantity)
{
    return quantity != QUANTITY_DYE || !mac->dye_scratch;
}

static void correct_near_solids(const MacGrid *to, const MacGrid *from, Quantity quantity, cl_mem to_field,
                                cl_mem from_field, float scale)
{
    const Grid grid = mac_grid_layout(to, quantity), old_grid = mac_grid_layout(from, quantity);
    const NearSolidsPass pass = {
        mac_grid_channels(to, quantity),
        {scale, scale, scale},
        scale != 1 ? 0.5F : 0, /* a level set, which scales, is positive in air */
        {mac_grid_cell_size(from, old_grid), -1, has_anchors(from, quantity) ? ANCHOR_SHIFT : 0},
        grid_ratio(old_grid, grid),
        inner_reach(from, quantity, 0, old_grid)};
    cl_mem anchors = has_anchors(to, quantity) ? to->anchors : NULL;
    LAUNCH(mac_grid_program(to, "kernels/sim/grid/regrid_near_solids.cl"), "resample_near_solids", grid_extent(grid, 0),
           to_field, grid, mac_grid_cell_size(to, grid), anchors, from_field, old_grid, from->anchors, pass,
           to->shapes->store, shapes_barriers(to->shapes));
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
    /* In a stretched domain the obstacles lie elsewhere in the fluid anyway. */
    double stretch[3];
    if (!staggered && to->anchors && from->anchors && !regrid_stretches(from, stretch))
        correct_near_solids(to, from, quantity, to_field, from_field, (float)scale);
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
    to->dye_is_grey = from->dye_is_grey;
    to->awaits_outline = from->awaits_outline;
}
