#include "sim/levelset/projection.h"

#include "sim/grid/boundary.h"
#include "sim/grid/projection.h"

enum { EXTRAPOLATED_LAYERS = 5 }; /* of faces, beyond the liquid */

static void subtract_gradient(LevelSet *liquid, cl_mem pressure, int offset, int is_final)
{
    MacGrid *mac = &liquid->mac;
    LAUNCH(mac->kernels, "subtract_liquid_gradient", grid_extent(mac->grid, 1), mac->velocity, pressure, offset,
           mac->grid, liquid->phi, mac->apertures, mac_grid_solids(mac), boundary_open_walls(mac), is_final);
}

static void extrapolate_velocity(MacGrid *mac)
{
    compute_stage(mac->compute, "outward");
    for (int layer = 0; layer < EXTRAPOLATED_LAYERS; layer++) {
        LAUNCH(mac->kernels, "extrapolate_velocity", grid_extent(mac->grid, 1), mac->scratch, mac->velocity, mac->grid,
               mac->apertures, mac_grid_solids(mac).count);
        swap_buffers(&mac->velocity, &mac->scratch);
    }
    boundary_apply(mac, QUANTITY_VELOCITY, mac->velocity);
}

void levelset_project(LevelSet *liquid, int iterations, bool accumulate)
{
    MacGrid *mac = &liquid->mac;
    LAUNCH(mac->kernels, "build_liquid_matrix", grid_extent(mac->grid, 1), mac->poisson.levels, mac->grid, liquid->phi,
           mac->apertures, mac_grid_solids(mac), boundary_open_walls(mac));
    poisson_coarsen(&mac->poisson);
    subtract_gradient(liquid, mac->pressure, 0, false);
    projection_set_divergence(mac, liquid->sources, liquid->has_sources ? 1 : 0);
    const int solution = projection_solve(mac, iterations);
    subtract_gradient(liquid, mac->scratch, solution, true);
    if (accumulate)
        LAUNCH(mac->kernels, "accumulate_liquid_pressure", grid_extent(mac->grid, 0), mac->pressure, mac->scratch,
               mac->poisson.levels, mac->grid, projection_pressure_limit(mac));
    extrapolate_velocity(mac);
}
