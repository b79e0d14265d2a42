#include "sim/smoke/combustion.h"

#include <math.h>

#include "kernels/sim/smoke/combustion.h"
#include "sim/grid/boundary.h"
#include "sim/shapes/barriers.h"

void combustion_allocate(Smoke *smoke)
{
    if (!smoke->fuel) smoke->fuel = grid_buffer(smoke->mac.compute, smoke->mac.grid, 1);
    if (!smoke->burnt) smoke->burnt = grid_buffer(smoke->mac.compute, smoke->mac.grid, 1);
}

void combustion_release(Smoke *smoke)
{
    compute_release(smoke->mac.compute, &smoke->fuel);
    compute_release(smoke->mac.compute, &smoke->burnt);
}

void combustion_burn(Smoke *smoke)
{
    const MacGrid *mac = &smoke->mac;
    const FireSettings *fire = &mac->scene->fire;
    const SmokeSettings *settings = &mac->scene->smoke;
    const Combustion combustion = {
        .share = (float)-expm1(-fire->rate * settings->time_step),
        .ignition = (float)(fire->ignition - settings->ambient),
        .heat = (float)fire->heat,
        .ambient = (float)settings->ambient,
        .radiation = (float)(fire->radiation * settings->time_step / 1e9), /* the scene gives the rate at 1000 K */
    };
    LAUNCH(mac->kernels, "burn", grid_extent(mac->grid, 0), smoke->fuel, smoke->temperature, smoke->burnt, mac->grid,
           combustion);
}

void combustion_add_soot(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    const double *given = mac->scene->fire.soot.at;
    if (given[0] + given[1] + given[2] == 0) return;
    const Triple soot = {{(float)given[0], (float)given[1], (float)given[2]}};
    mac->has_dye = true;
    if (mac->dye_scratch) boundary_apply(mac, QUANTITY_NEUMANN, smoke->burnt); /* finer dye interpolates it */
    const Extent cells = grid_extent(mac->dye_grid, 0);
    const Triple ratio = grid_ratio(mac->grid, mac->dye_grid);
    if (mac->dye_scratch && mac->anchors)
        LAUNCH(mac_grid_program(mac, "kernels/sim/smoke/soot_near_solids.cl"), "add_soot_near_solids", cells, mac->dye,
               mac->dye_grid, smoke->burnt, mac->grid, ratio, soot, mac_grid_cell_size(mac, mac->grid),
               mac->shapes->store, shapes_barriers(mac->shapes), mac->anchors);
    else
        LAUNCH(mac->kernels, "add_soot", cells, mac->dye, mac->dye_grid, smoke->burnt, mac->grid, ratio, soot);
}
