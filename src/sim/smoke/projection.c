#include "sim/smoke/projection.h"

#include "sim/grid/boundary.h"
#include "sim/grid/projection.h"

void smoke_place_obstacles(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    if (!mac_grid_place_obstacles(mac)) return;
    LAUNCH(mac->kernels, "build_gas_matrix", grid_extent(mac->grid, 1), mac->poisson.levels, mac->grid, mac->apertures,
           mac_grid_solids(mac), boundary_open_walls(mac));
    poisson_coarsen(&mac->poisson);
}

static void subtract_gradient(MacGrid *mac, cl_mem pressure, int offset, float share)
{
    LAUNCH(mac->kernels, "subtract_gas_gradient", grid_extent(mac->grid, 1), mac->velocity, pressure, offset, share,
           mac->poisson.levels, mac->grid, mac->apertures, mac->shapes->store, mac_grid_solids(mac));
}

void smoke_apply_half_pressure(Smoke *smoke)
{
    subtract_gradient(&smoke->mac, smoke->mac.pressure, 0, WARM_START_SHARE / 2);
}

/* Makes the right-hand side sum to zero, which is the compatibility condition of a pure Neumann problem. */
static void remove_mean_divergence(const MacGrid *mac)
{
    const PoissonSolver *poisson = &mac->poisson;
    const Extent cells = grid_extent(mac->grid, 0);
    for (int counts_cells = 0; counts_cells < 2; counts_cells++) {
        LAUNCH(mac->kernels, "sum_divergence", cells, poisson->levels, mac->grid, poisson->sums, counts_cells);
        poisson_finish_sum(poisson, counts_cells ? SUM_CELLS : SUM_EXCESS, 0, 1);
    }
    LAUNCH(mac->kernels, "remove_mean_divergence", cells, poisson->levels, mac->grid, poisson->sums);
}

void smoke_project(Smoke *smoke, int iterations, bool accumulate)
{
    MacGrid *mac = &smoke->mac;
    /* Burning gas expands: ∇·u = fire.expansion × burnt / Δt. */
    const float expansion =
        smoke->fuel ? (float)(mac->scene->fire.expansion * mac->cell_size / mac_grid_time_step(mac)) : 0;
    projection_set_divergence(mac, smoke->burnt, expansion);
    if (!boundary_open_walls(mac) && (expansion != 0 || mac->shapes->any_moves)) remove_mean_divergence(mac);
    const int solution = projection_solve(mac, iterations);
    subtract_gradient(mac, mac->scratch, solution, 1);
    boundary_apply(mac, QUANTITY_VELOCITY, mac->velocity);
    if (accumulate)
        LAUNCH(mac->kernels, "accumulate_gas_pressure", grid_extent(mac->grid, 0), mac->pressure, mac->scratch,
               mac->grid, projection_pressure_limit(mac));
}
