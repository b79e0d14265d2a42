/* Moving the fluid onto other grids. */
#include <stdlib.h>

#include "sim/grid/phases.h"

/* Stops at the outermost values. Beyond them a no-slip wall would slow the flow, with no viscosity to do it. */
static Reach inner_reach(const Smoke *smoke, Quantity quantity, int channel, Grid grid)
{
    Reach reach = walls_reach(smoke, quantity, channel);
    for (int axis = 0; axis < smoke->dimensions; axis++) {
        if (grid.periodic[axis] || (quantity == QUANTITY_VELOCITY && axis == channel)) continue;
        reach.low[axis] = 0;
        reach.high[axis] = (float)grid.cells[axis] - 1;
    }
    return reach;
}

static void resample(Smoke *to, Smoke *from, Quantity quantity, cl_mem to_field, cl_mem from_field, double scale)
{
    const bool is_dye = quantity == QUANTITY_DYE, staggered = quantity == QUANTITY_VELOCITY;
    const Grid grid = is_dye ? to->dye_grid : to->grid, old_grid = is_dye ? from->dye_grid : from->grid;
    walls_apply(from, quantity, from_field);
    for (int channel = 0; channel < walls_rules(to, quantity).channels; channel++)
        LAUNCH(smoke_program(to, "kernels/sim/grid/regrid.cl"), "resample_plane", grid_extent(grid, staggered),
               to_field, grid, from_field, old_grid, inner_reach(from, quantity, channel, old_grid),
               grid_ratio(old_grid, grid), channel, staggered ? channel : -1, (float)scale);
    walls_apply(to, quantity, to_field);
}

bool smoke_regrid(Smoke *smoke, Error *error)
{
    Smoke *next = smoke_create(smoke->shapes, error);
    if (!next) return false;
    resample(next, smoke, QUANTITY_VELOCITY, next->velocity, smoke->velocity, 1);
    resample(next, smoke, QUANTITY_HEAT, next->heat, smoke->heat, 1);
    resample(next, smoke, QUANTITY_DYE, next->dye, smoke->dye, 1);
    resample(next, smoke, QUANTITY_PLAIN, next->pressure, smoke->pressure, smoke->cell_size / next->cell_size);
    if (smoke->level)
        resample(next, smoke, QUANTITY_PLAIN, next->level, smoke->level, smoke->cell_size / next->cell_size);
    if (smoke->fuel) fire_provide(next);
    if (smoke->fuel) resample(next, smoke, QUANTITY_FUEL, next->fuel, smoke->fuel, 1);
    if (smoke->scene->solver == SOLVER_SMOKE) pressure_project(next, smoke->scene->smoke.pressure_cycles, false);
    next->steps = smoke->steps;
    next->has_dye = smoke->has_dye;
    next->has_heat = smoke->has_heat;
    next->awaits_outline = smoke->awaits_outline;

    const Smoke old = *smoke;
    *smoke = *next;
    *next = old;
    smoke_destroy(next);
    return compute_check(smoke->compute, error);
}
