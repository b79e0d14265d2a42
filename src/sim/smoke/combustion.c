#include "sim/smoke/combustion.h"

#include <math.h>

#include "kernels/sim/smoke/combustion.h"
#include "sim/grid/boundary.h"
#include "sim/shapes/barriers.h"

static const double afterglow_rate = 10; /* 1/s, at which a flame that has lost its heat goes out */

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

static Combustion combustion_of(const MacGrid *mac)
{
    const FireSettings *fire = &mac->scene->fire;
    const SmokeSettings *settings = &mac->scene->smoke;
    return (Combustion){
        .share = (float)-expm1(-fire->rate * settings->time_step),
        .ignition = (float)(fire->ignition - settings->ambient),
        .heat = (float)fire->heat,
        .ambient = (float)settings->ambient,
        .radiation = (float)(fire->radiation * settings->time_step / 1e9), /* the scene gives the rate at 1000 K */
    };
}

void combustion_burn(Smoke *smoke)
{
    const MacGrid *mac = &smoke->mac;
    LAUNCH(mac->kernels, "burn", grid_extent(mac->grid, 0), smoke->fuel, smoke->temperature, smoke->burnt, mac->grid,
           combustion_of(mac));
}

static Triple soot_of(MacGrid *mac)
{
    const double *given = mac->scene->fire.soot.at;
    mac->has_dye |= given[0] + given[1] + given[2] > 0;
    mac->dye_is_grey &= given[0] == given[1] && given[1] == given[2];
    return (Triple){{(float)given[0], (float)given[1], (float)given[2]}};
}

void combustion_burn_finely(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    LAUNCH(mac->kernels, "burn_finely", grid_extent(mac->dye_grid, 0), smoke->fine_fire, mac->dye, mac->dye_grid,
           combustion_of(mac), soot_of(mac),
           (float)exp(-(mac->scene->fire.rate + afterglow_rate) * mac_grid_time_step(mac)));
}

void combustion_add_soot(Smoke *smoke)
{
    MacGrid *mac = &smoke->mac;
    const Triple soot = soot_of(mac);
    if (soot.at[0] + soot.at[1] + soot.at[2] == 0) return;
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
