/* Every rank holds all particles. Each changes those in its own tiles, and the changes are then merged. */
#include "sim/lbm/spray.h"

#include <string.h>

#include "core/compute/launch_each.h"
#include "core/compute/merge.h"
#include "kernels/sim/lbm/spray.h"
#include "sim/lbm/decomposition.h"
#include "sim/lbm/parameters.h"
#include "sim/spray/host_copy.h"

static const char source[] = "kernels/sim/lbm/spray.cl";

/* Of `spray.calm`: liquid that is nowhere faster than this has no eddies that fast. */
static const double calm_share = 0.5;

bool lbm_spray_request_tiles(LbmSolver *lbm, Error *error)
{
    const SprayCensus *census = &lbm->spray.census;
    for (int i = 0; i < SPRAY_STRAYS && !lbm->at_budget; i++) {
        TileKey key = {.level = 0};
        for (int axis = 0; axis < lbm->dimensions; axis++)
            key.at[axis] = (int)clamp(floor(census->stray_positions[i][axis] / lbm->cell_size / lbm->tiles.shape[axis]),
                                      -1e6, 1e6);
        if (census->strays[i] && tiles_bring_within(&lbm->tiles, &key) && !tile_map_put(&lbm->requested, key, 0, error))
            return false;
    }
    return true;
}

static SprayLiquid liquid_of(const LbmSolver *lbm)
{
    SprayLiquid liquid = {.shapes = lbm->shapes,
                          .program = lbm_program(lbm, source),
                          .grid.cell_size = (float)lbm->cell_size,
                          .time = lbm->time + lbm->time_step,
                          .least_interval = TILE_UPDATE_INTERVAL * lbm->time_step,
                          .cell_mass = lbm_cell_mass(lbm),
                          .viscosity = lbm->scene->water.viscosity,
                          .surface_tension = lbm->scene->water.surface_tension,
                          .steps = lbm->steps,
                          .sources = lbm->tiles.count * TILE_ROW_COUNT};
    const Bounds *bounds = &lbm->tiles.bounds;
    memcpy(liquid.grid.low, bounds->low, sizeof bounds->low);
    memcpy(liquid.grid.high, bounds->high, sizeof bounds->high);
    memcpy(liquid.grid.periodic, bounds->periodic, sizeof bounds->periodic);
    return liquid;
}

static LbmExchange exchange_of(LbmSolver *lbm, int stamp)
{
    Tiles *tiles = &lbm->tiles;
    LbmExchange exchange = {.speed_unit = (float)lbm_speed_unit(lbm),
                            .levels = tiles->levels,
                            .table_size = 16,
                            .rows = spray_rows(&lbm->spray),
                            .turn = (int)(lbm->steps / TILE_UPDATE_INTERVAL % (3 << 20)),
                            .stamp = stamp};
    memcpy(exchange.gravity, lbm_lattice_gravity(lbm, 0).at, sizeof exchange.gravity);
    for (int level = 0; level < tiles->levels; level++) exchange.moments[level] = tiles_layout(tiles, level)->moments;
    while (exchange.table_size < 2 * tiles->starts[MOST_LEVELS]) exchange.table_size *= 2;
    return exchange;
}

/* Launches a kernel that takes TILE_PARAMETERS on the batches of the pool. */
#define BATCHES_LAUNCH(lbm, kernel, ...)                                                                               \
    tiles_launch_items(&(lbm)->tiles, spray_batches(&(lbm)->spray), (lbm)->spray.program, kernel,                      \
                       (const Argument[]){ARGUMENTS(__VA_ARGS__)}, ARGUMENT_COUNT(__VA_ARGS__))

static Changes begin_changes(LbmSolver *lbm, int slots)
{
    return changes_begin(lbm->tiles.communicator, lbm->compute, lbm->spray.pool, spray_bytes(slots));
}

static void probe_liquid(LbmSolver *lbm, LbmExchange exchange)
{
    Spray *spray = &lbm->spray;
    Tiles *tiles = &lbm->tiles;
    if (spray_batches(spray) == 0) return;
    cl_mem table = scratch_buffer_reserve(&lbm->tile_table, lbm->compute, (size_t)exchange.table_size * sizeof(cl_int));
    compute_clear(lbm->compute, table);
    LAUNCH_EACH(spray->program, "index_tiles", tiles->starts[MOST_LEVELS], table, exchange.table_size,
                tiles->device_list, tiles->starts[MOST_LEVELS]);
    halo_refresh(tiles, 0, planes_from(PLANE_STATE, 2) | planes_from(tiles->layout.moments + 1, lbm->dimensions));
    const Changes changes = begin_changes(lbm, spray_used_slots(spray));
    BATCHES_LAUNCH(lbm, "probe_liquid", spray->pool, spray->step, exchange, table, spray->tally.buffer);
    changes_merge(changes);
}

/* Ranks wait for their devices anyway, so they ask how many slots the births can reach. */
static int slots_with_births(LbmSolver *lbm)
{
    const Spray *spray = &lbm->spray;
    Spray after = {.capacity = spray->capacity};
    if (lbm->tiles.communicator) compute_read(lbm->compute, spray->tally.buffer, 0, sizeof after.census, &after.census);
    return spray_used_slots(&after);
}

static void give_off_particles(LbmSolver *lbm, LbmExchange exchange)
{
    Spray *spray = &lbm->spray;
    Tiles *tiles = &lbm->tiles;
    cl_mem plans = scratch_buffer_reserve(&lbm->spray_plans, lbm->compute,
                                          (size_t)tiles->count * sizeof(cl_int[TILE_ROW_COUNT][TILE_X]));
    HALO_LAUNCH(tiles, 0, planes_from(PLANE_STATE, 1), lbm_program(lbm, "kernels/sim/lbm/spray_plan.cl"), "plan_births",
                spray->step, spray_rates(spray), exchange, plans, spray->entries.buffer);
    merge_buffer(tiles->communicator, lbm->compute, spray->entries.buffer, (size_t)spray->entry_count * sizeof(cl_int2),
                 MERGE_BITS);
    spray_allot(spray);
    const Changes changes = begin_changes(lbm, slots_with_births(lbm));
    TILES_LAUNCH(tiles, spray->program, "emit_spray", spray->pool, spray->step, exchange, plans, spray->entries.buffer,
                 spray->free_masks.buffer);
    changes_merge(changes);
}

static bool run_exchange(LbmSolver *lbm, int stamp, Error *error)
{
    Spray *spray = &lbm->spray;
    const SprayLiquid liquid = liquid_of(lbm);
    if (!spray_move(spray, &liquid, error)) return false;
    const LbmExchange exchange = exchange_of(lbm, stamp);
    probe_liquid(lbm, exchange);
    spray_gather(spray);
    const Changes changes = begin_changes(lbm, spray_used_slots(spray));
    BATCHES_LAUNCH(lbm, "land_drops", spray->pool, spray->step, exchange, lbm->tile_table.buffer);
    changes_merge(changes);
    give_off_particles(lbm, exchange);
    spray_report(spray);
    return true;
}

static bool is_calm(const LbmSolver *lbm)
{
    const SpraySettings *settings = &lbm->scene->spray;
    const double calm = calm_share * settings->calm * spray_unit_speed(lbm->scene, lbm->cell_size);
    const bool may_shed = (settings->drops + settings->foam > 0 || lbm->scene->water.air) &&
                          lbm->summary.speed * lbm_speed_unit(lbm) > calm;
    return !may_shed && !lbm->summary.has_airborne && spray_used_slots(&lbm->spray) == 0 &&
           !spray_has_bubblers(lbm->scene, lbm->time);
}

bool lbm_spray_step(LbmSolver *lbm, int stamp, Error *error)
{
    if (lbm->steps % TILE_UPDATE_INTERVAL != 0 || is_calm(lbm)) return true;
    compute_stage(lbm->compute, "spray");
    return run_exchange(lbm, stamp, error);
}

bool lbm_spray_warm_up(LbmSolver *lbm, Error *error)
{
    const SprayParticle mist = {.flags = SPRAY_MIST};
    return spray_write(&lbm->spray, lbm->compute, &mist, 1, error) &&
           run_exchange(lbm, lbm_parameters(lbm).stamp, error);
}
