/* Fuel, and what its burning gives. */
#include "kernels/sim/smoke/combustion.h"

#include <math.h>

#include "sim/grid/phases.h"

void fire_provide(Smoke *smoke)
{
    if (smoke->fuel) return;
    smoke->fuel = grid_buffer(smoke->compute, smoke->grid, 1);
    smoke->burnt = grid_buffer(smoke->compute, smoke->grid, 1);
    smoke->has_heat = true;
}

void fire_put_out(Smoke *smoke)
{
    compute_release(smoke->compute, &smoke->fuel);
    compute_release(smoke->compute, &smoke->burnt);
}

void fire_burn(Smoke *smoke)
{
    const FireSettings *fire = &smoke->scene->fire;
    const SmokeSettings *settings = &smoke->scene->smoke;
    const Combustion combustion = {(float)-expm1(-fire->rate * settings->time_step),
                                   (float)(fire->ignition - settings->ambient), (float)fire->heat,
                                   (float)settings->ambient, (float)(fire->radiation * settings->time_step / 1e9)};
    LAUNCH(smoke_kernels(smoke), "burn", grid_extent(smoke->grid, 0), smoke->fuel, smoke->heat, smoke->burnt,
           smoke->grid, combustion);
}

void fire_add_soot(Smoke *smoke)
{
    const double *given = smoke->scene->fire.soot.at;
    if (given[0] + given[1] + given[2] == 0) return;
    const Triple soot = {{(float)given[0], (float)given[1], (float)given[2]}};
    smoke->has_dye = true;
    if (smoke->spare_dye) walls_apply(smoke, QUANTITY_PLAIN, smoke->burnt);
    LAUNCH(smoke_kernels(smoke), "add_soot", grid_extent(smoke->dye_grid, 0), smoke->dye, smoke->dye_grid, smoke->burnt,
           smoke->grid, grid_ratio(smoke->grid, smoke->dye_grid), soot);
}
