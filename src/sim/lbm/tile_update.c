#include "sim/lbm/tile_update.h"

#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/compute/merge.h"
#include "sim/lbm/amr.h"
#include "sim/lbm/decomposition.h"
#include "sim/lbm/moving_boundaries.h"
#include "sim/lbm/parameters.h"
#include "sim/lbm/refinement.h"
#include "sim/lbm/tile_allocation.h"
#include "sim/lbm/tile_requests.h"
#include "sim/lbm/time_step.h"

static const char source[] = "kernels/sim/lbm/tile_update.cl";

/* Gives the box, in cells of the finest level, round coordinate bits as in TALLY_LIQUID. */
static void box_of_bits(const LbmSolver *lbm, const Tile *tile, unsigned bits, int low[3], int high[3])
{
    for (int axis = 0; axis < 3; axis++) {
        const unsigned along = axis < lbm->dimensions ? bits & ((1U << lbm->tiles.shape[axis]) - 1) : 1;
        low[axis] = (tile->corner[axis] + __builtin_ctz(along | 1U << 31)) * (1 << tile->level);
        high[axis] = (tile->corner[axis] + 32 - __builtin_clz(along | 1)) * (1 << tile->level);
        bits >>= lbm->tiles.shape[axis];
    }
}

static void note_liquid(LbmSolver *lbm, const Tile *tile, unsigned bits)
{
    FlowSummary *summary = &lbm->summary;
    int low[3], high[3];
    box_of_bits(lbm, tile, bits, low, high);
    for (int axis = 0; axis < 3 && bits; axis++) {
        summary->liquid_low[axis] = min_int(summary->liquid_low[axis], low[axis]);
        summary->liquid_high[axis] = max_int(summary->liquid_high[axis], high[axis]);
    }
}

/* A tile with flagged cells refines its surroundings. A dry tile is only kept from being coarsened. */
static bool note_refinement_flags(LbmSolver *lbm, const Tile *tile, const int tally[TALLIES], Error *error)
{
    int low[3], high[3];
    box_of_bits(lbm, tile, (unsigned)tally[TALLY_REFINE], low, high);
    if (tally[TALLY_REFINE]) return amr_plan_flag_cells(&lbm->plan, &lbm->tiles, low, high, error);
    return tally[TALLY_LIQUID] || amr_plan_keep_fine(&lbm->plan, tiles_key_of(&lbm->tiles, tile, TILE_SELF), error);
}

static bool read_tally(LbmSolver *lbm, const Tile *tile, const int *tally, Error *error)
{
    const double unit_mass = lbm_cell_mass(lbm) / TALLY_UNIT;
    lbm->liquid_updates += tally[TALLY_UPDATES];
    lbm->mass_entered += tally[TALLY_ENTERED] * unit_mass;
    lbm->mass_left += tally[TALLY_LEFT] * unit_mass;
    float fastest;
    memcpy(&fastest, &tally[TALLY_FASTEST], sizeof fastest);
    if (!isnan(lbm->summary.speed))
        lbm->summary.speed = isfinite(fastest) ? fmax(lbm->summary.speed, sqrtf(fastest)) : NAN;
    note_liquid(lbm, tile, (unsigned)tally[TALLY_LIQUID]);
    if (tile->level > 0) return true;
    if (lbm->tiles.levels > 1 && !note_refinement_flags(lbm, tile, tally, error)) return false;

    /* Skip the neighbours that the tile before this one has requested. The mask has an octal digit for each row of
     * three neighbours along x, and 3 picks the two that both tiles share. */
    const unsigned first_two_along_x = 0333333333;
    const unsigned asked =
        tiles_follows(&lbm->tiles, tile) ? (unsigned)tally[TALLY_NEEDS - TALLIES] >> 1 & first_two_along_x : 0;
    for (unsigned needs = (unsigned)tally[TALLY_NEEDS] & ~asked; needs; needs &= needs - 1) {
        TileKey key = tiles_key_of(&lbm->tiles, tile, __builtin_ctz(needs));
        if (tiles_bring_within(&lbm->tiles, &key) && !tile_map_put(&lbm->requested, key, 0, error)) return false;
    }
    return true;
}

static bool measure_flow(LbmSolver *lbm, Error *error)
{
    Tiles *tiles = &lbm->tiles;
    lbm->summary =
        (FlowSummary){.liquid_low = {1 << 29, 1 << 29, 1 << 29}, .liquid_high = {-(1 << 29), -(1 << 29), -(1 << 29)}};
    tile_map_clear(&lbm->requested);
    amr_plan_begin(&lbm->plan);
    if (tiles->starts[MOST_LEVELS] == 0) return true;
    for (int level = 0; level < tiles->levels; level++)
        TILES_LAUNCH_CLASS(tiles, level, lbm_program(lbm, source), "measure_tiles", (float)TILE_UPDATE_INTERVAL);
    if (tiles->levels > 1) TILES_LAUNCH(tiles, lbm_program(lbm, source), "flag_refinement", lbm_domain(lbm));
    merge_buffer(tiles->communicator, lbm->compute, tiles->tallies, sizeof(int[TALLIES]) * tiles->starts[MOST_LEVELS],
                 MERGE_BITS);
    const int(*tallies)[TALLIES] = compute_map(lbm->compute, tiles->tallies);
    bool good = compute_check(lbm->compute, error);
    for (int i = 0; good && i < tiles->starts[MOST_LEVELS]; i++)
        good = read_tally(lbm, &tiles->list[i], tallies[i], error);
    uint64_t cuts[MOST_RANKS];
    bool moves = false;
    good = good && (!tiles->communicator || balance_load(tiles, tallies, cuts, &moves, error));
    compute_unmap(lbm->compute, tiles->tallies, tallies);
    compute_clear(lbm->compute, tiles->tallies);
    return good && (!moves || lbm->steps % TILE_UPDATE_INTERVAL ||
                    (balance_migrate(tiles, cuts, error) && initialise_new_tiles(lbm, 0, error)));
}

static void change_time_step(LbmSolver *lbm, double time_step)
{
    ASSERT(time_step > 0);
    const float factor = (float)(time_step / lbm->time_step);
    if (factor == 1) return;
    Program *program = lbm_program(lbm, source);
    const bool walls_move = lbm_walls_move(lbm->scene);
    for (int tile_class = 0; tile_class < (walls_move ? TILE_CLASSES : MOST_LEVELS); tile_class++)
        TILES_LAUNCH_CLASS(&lbm->tiles, tile_class, program, "rescale_tiles", factor);
    if (walls_move)
        tiles_launch_sentinels(&lbm->tiles, program, "rescale_tiles", (const Argument[]){ARGUMENTS(factor)}, 1);
    lbm->time_step *= factor;
    lbm->least_time_step = fmin(lbm->least_time_step, lbm->time_step);
}

bool tile_update(LbmSolver *lbm, Error *error)
{
    lbm->at_budget = false;
    moving_boundaries_collect(lbm);
    if (!measure_flow(lbm, error)) return false;
    /* On a new grid all liquid is interface until its first step, so its depth is not known. */
    const bool is_known = !isnan(lbm->summary.speed) && lbm->steps != lbm->regrid_step;
    /* The time step and the levels may change only when all levels have reached the same time. */
    const bool is_in_step = lbm->steps % (1 << (lbm->tiles.levels - 1)) == 0;
    if (is_known && is_in_step) change_time_step(lbm, time_step_next(lbm));
    if (is_in_step) lbm->brush_speed = 0;
    if (!request_sources(lbm, error) || !request_landings(lbm, error)) return false;
    if (lbm->tiles.levels > 1 && is_known && is_in_step && lbm->steps > 0)
        return refinement_flag_parts(lbm, true, error) && amr_adapt(lbm, error);
    return amr_keep_levels(lbm, error) && apply_tile_requests(lbm, 0, error);
}

static bool start_on_levels(LbmSolver *lbm, Error *error)
{
    FlowSummary *summary = &lbm->summary;
    FOR_EACH_ENTRY (entry, &lbm->requested)
        for (int axis = 0; axis < 3; axis++) {
            const int side = lbm->tiles.shape[axis];
            summary->liquid_low[axis] = min_int(summary->liquid_low[axis], entry->key.at[axis] * side);
            summary->liquid_high[axis] = max_int(summary->liquid_high[axis], (entry->key.at[axis] + 1) * side);
        }
    amr_plan_begin(&lbm->plan);
    const bool good = refinement_flag_parts(lbm, false, error) && amr_start(lbm, error);
    *summary = (FlowSummary){0};
    lbm->at_budget = lbm->requested.count > tiles_limit(&lbm->tiles);
    return good;
}

bool tile_update_start(LbmSolver *lbm, const LbmBrush *fills, int count, Error *error)
{
    ASSERT(count <= MAX_FILLS);
    lbm->at_budget = false;
    tile_map_clear(&lbm->requested);
    for (int i = 0; i < count; i++)
        if ((i == lbm->scene->fills.count || !lbm->scene->fills.at[i].outline) &&
            !request_shape(lbm, fills[i].shape, error))
            return false;
    if (lbm->tiles.levels > 1 && !lbm->at_budget && !start_on_levels(lbm, error)) return false;
    if (lbm->at_budget)
        return REFUSE(error,
                      "the water is too large: its fills need more than the %.0f MB that water.memory and the device "
                      "allow; use fewer cells",
                      (double)tiles_limit(&lbm->tiles) * (double)lbm->tiles.pool.tile_bytes / 1e6);
    return apply_tile_requests(lbm, count, error);
}

bool tile_update_make_room(LbmSolver *lbm, const Shape *shapes, int count, Error *error)
{
    lbm->at_budget = false;
    for (int i = 0; i < count; i++)
        if (!request_shape(lbm, shapes[i], error)) return false;
    lbm->at_budget |= lbm->requested.count > tiles_limit(&lbm->tiles);
    if (!request_sources(lbm, error) || (!lbm->at_budget && !apply_tile_requests(lbm, 0, error))) return false;
    return !lbm->at_budget ||
           REFUSE(error, "on %d cells the water needs more memory than water.memory (%g MB) and the device allow",
                  lbm->scene->domain.cells, lbm->scene->water.memory);
}

bool tile_update_warm_up(LbmSolver *lbm, Error *error)
{
    change_time_step(lbm, lbm->time_step / 2);
    return tile_update(lbm, error);
}
