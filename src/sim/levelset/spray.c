#include "sim/levelset/spray.h"

#include <string.h>

#include "core/compute/launch_each.h"
#include "kernels/sim/levelset/spray.h"
#include "sim/grid/boundary.h"
#include "sim/levelset/volume.h"

static SprayLiquid liquid_of(const MacGrid *mac)
{
    SprayLiquid liquid = {.shapes = mac->shapes,
                          .program = mac_grid_program(mac, "kernels/sim/levelset/spray.cl"),
                          .grid.cell_size = (float)mac->cell_size,
                          .time = mac_grid_time(mac) + mac_grid_time_step(mac),
                          .least_interval = mac_grid_time_step(mac),
                          .cell_mass = mac->scene->smoke.density * pow(mac->cell_size, mac->dimensions),
                          .viscosity = mac->scene->smoke.viscosity,
                          .steps = mac->steps,
                          .sources = mac->grid.cells[1] * mac->grid.cells[2]};
    memcpy(liquid.grid.high, mac->grid.cells, sizeof liquid.grid.high);
    memcpy(liquid.grid.periodic, mac->grid.periodic, sizeof liquid.grid.periodic);
    return liquid;
}

bool levelset_exchange_spray(LevelSet *liquid, Error *error)
{
    MacGrid *mac = &liquid->mac;
    Spray *spray = &liquid->spray;
    const Scene *scene = mac->scene;
    spray_take_census(spray);
    if (!levelset_sheds_thin_water(scene) && scene->spray.drops + scene->spray.foam == 0 &&
        spray_used_slots(spray) == 0 && !spray_has_bubblers(scene, mac_grid_time(mac)))
        return true;
    compute_stage(mac->compute, "spray");
    const SprayLiquid described = liquid_of(mac);
    if (!spray_move(spray, &described, error)) return false;
    const LevelSetExchange exchange = {volume_unit(mac), mac_grid_solids(mac).count, mac->has_dye,
                                       levelset_sheds_thin_water(scene), spray_rows(spray)};
    const Extent batches = {EACH_GROUP, spray_batches(spray), 1}, cells = grid_extent(mac->grid, 0);
    LAUNCH(spray->program, "probe_liquid", batches, spray->pool, liquid->phi, mac->velocity, liquid->open_fractions,
           mac->grid, spray->step, exchange);
    spray_gather(spray);
    LAUNCH(spray->program, "land_drops", batches, spray->pool, liquid->shares, liquid->phi, mac->velocity, mac->dye,
           mac->grid, spray->step, exchange);

    cl_mem plans = mac->scratch;
    SprayRates rates = spray_rates(spray);
    if (!scene->smoke.keep_volume) rates.drops = 0;
    LAUNCH(mac->kernels, "plan_births", cells, plans, spray->entries.buffer, liquid->shares, liquid->phi, mac->velocity,
           liquid->open_fractions, mac->grid, spray->step, rates, exchange);
    spray_allot(spray);
    LAUNCH_EACH(spray->program, "emit_spray", described.sources, spray->pool, plans, spray->entries.buffer,
                spray->free_masks.buffer, liquid->shares, liquid->phi, mac->velocity, mac->dye, mac->grid, spray->step,
                exchange);
    LAUNCH(mac->kernels, "erode_surface", cells, liquid->phi, plans, liquid->shares, mac->grid);
    boundary_apply(mac, QUANTITY_NEUMANN, liquid->phi);
    spray_report(spray);
    return true;
}
