#include "sim/grid/projection.h"

#include "sim/grid/boundary.h"

void projection_set_divergence(MacGrid *mac, cl_mem source, float source_scale)
{
    mac->traced = TRACED_NOTHING; /* the solver overwrites the displacements */
    boundary_apply(mac, QUANTITY_VELOCITY, mac->velocity);
    LAUNCH(mac->kernels, "compute_divergence", grid_extent(mac->grid, 0), mac->poisson.levels, mac->grid, mac->velocity,
           mac->apertures, mac->shapes->store, mac_grid_solids(mac), source, source_scale);
}

int projection_solve(MacGrid *mac, int iterations)
{
    poisson_solve(&mac->poisson, mac->scratch, iterations);
    return 2 * mac->grid.plane;
}

float projection_pressure_limit(const MacGrid *mac)
{
    return mac->speed_limit * (float)mac->scene->domain.cells / 8;
}
