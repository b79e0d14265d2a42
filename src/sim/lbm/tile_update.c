#include "sim/lbm/tile_update.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "sim/lbm/amr.h"
#include "sim/lbm/decomposition.h"
#include "sim/lbm/idle_tiles.h"
#include "sim/lbm/parameters.h"
#include "sim/lbm/refinement.h"
#include "sim/lbm/spray.h"
#include "sim/lbm/tile_allocation.h"
#include "sim/lbm/tile_report.h"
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
    for (int axis = 0; axis < 3; axis++) {
        summary->liquid_low[axis] = min_int(summary->liquid_low[axis], low[axis]);
        summary->liquid_high[axis] = max_int(summary->liquid_high[axis], high[axis]);
    }
}

static void summarise_flow(LbmSolver *lbm, const TileMeasure *measures)
{
    FlowSummary *summary = &lbm->summary;
    *summary =
        (FlowSummary){.liquid_low = {1 << 29, 1 << 29, 1 << 29}, .liquid_high = {-(1 << 29), -(1 << 29), -(1 << 29)}};
    int fastest_bits = 0;
    double heads = 0, squared_heads = 0;
    for (int i = 0; i < lbm->tiles.starts[MOST_LEVELS]; i++) {
        fastest_bits = max_int(fastest_bits, measures[i].fastest);
        summary->has_airborne |= measures[i].needs & HAS_AIRBORNE_CELLS;
        if (measures[i].liquid) note_liquid(lbm, &lbm->tiles.list[i], (unsigned)measures[i].liquid);
        heads += ldexp(measures[i].head, lbm->dimensions * lbm->tiles.list[i].level);
        squared_heads += ldexp(measures[i].head_squared, lbm->dimensions * lbm->tiles.list[i].level);
    }
    /* In a pool of depth H, Σ h² / Σ h = 2 H / 3. Unlike the greatest head, that ignores the spikes of single cells.
     * One more cell makes up for rounding the heads down, and for the interface layer. */
    summary->depth = 1.5 * squared_heads / fmax(heads, 1) + 1;
    float fastest;
    memcpy(&fastest, &fastest_bits, sizeof fastest);
    summary->speed = isfinite(fastest) ? sqrtf(fastest) : NAN;
}

/* A tile with flagged cells refines its surroundings. A dry tile is only kept from being coarsened. */
static bool note_refinement_flags(LbmSolver *lbm, const Tile *tile, const TileMeasure *measure, Error *error)
{
    int low[3], high[3];
    box_of_bits(lbm, tile, (unsigned)measure->refine, low, high);
    if (measure->refine) return amr_plan_flag_cells(&lbm->plan, &lbm->tiles, low, high, error);
    return measure->liquid || amr_plan_keep_fine(&lbm->plan, tiles_key_of(&lbm->tiles, tile, TILE_SELF), error);
}

static bool request_needs(LbmSolver *lbm, const Tile *tile, const TileMeasure *measure, Error *error)
{
    /* Skip the neighbours that the tile before this one has requested. The mask has an octal digit for each row of
     * three neighbours along x, and 3 picks the two that both tiles share. */
    const unsigned first_two_along_x = 0333333333;
    const unsigned asked = tiles_follows(&lbm->tiles, tile) ? (unsigned)measure[-1].needs >> 1 & first_two_along_x : 0;
    const TileKey own = tiles_key_of(&lbm->tiles, tile, TILE_SELF);
    for (unsigned needs = (unsigned)measure->needs & ~(asked | HAS_AIRBORNE_CELLS); needs; needs &= needs - 1) {
        TileKey key = key_beside(own, __builtin_ctz(needs));
        if (tiles_bring_within(&lbm->tiles, &key) && !tile_map_put(&lbm->requested, key, 0, error)) return false;
    }
    return true;
}

/* Makes the summary, the requests and the refinement flags of the report. Only at the start, and after a change of
 * grid or an older checkpoint, none is under way, and the host waits for a new one. */
static bool take_report(LbmSolver *lbm, Error *error)
{
    Tiles *tiles = &lbm->tiles;
    if (!tiles->report.is_pending && !tile_report_start(lbm, error)) return false;
    const TileMeasure *measures = tile_report_read(tiles);
    if (!compute_check(lbm->compute, error)) return false;
    summarise_flow(lbm, measures);
    tile_map_clear(&lbm->requested);
    amr_plan_begin(&lbm->plan);
    amr_plan_expect_travel(&lbm->plan, REPORT_HORIZON * lbm->summary.speed);
    for (int i = 0; i < tiles->count; i++)
        if ((tiles->levels > 1 && !note_refinement_flags(lbm, &tiles->list[i], &measures[i], error)) ||
            !request_needs(lbm, &tiles->list[i], &measures[i], error))
            return false;
    return true;
}

/* Proposes new cuts from the work in all ranks' tallies. Ranks wait for their devices in each halo exchange anyway. */
static bool weigh_ranks(Tiles *tiles, uint64_t *cuts, bool *moves, Error *error)
{
    if (!tiles->communicator || tiles->starts[MOST_LEVELS] == 0) return true;
    const size_t bytes = (size_t)tiles->starts[TILE_CLASSES] * sizeof(int[TALLIES]);
    void *tallies = malloc(bytes);
    if (!tallies) return OUT_OF_MEMORY(error);
    compute_read(tiles->compute, tiles->tallies, 0, bytes, tallies);
    communicator_merge(tiles->communicator, tallies, bytes, MERGE_BITS);
    const bool good = balance_load(tiles, tallies, cuts, moves, error);
    free(tallies);
    return good;
}

static bool end_report(LbmSolver *lbm, Error *error)
{
    uint64_t cuts[MOST_RANKS];
    bool moves = false;
    if (!weigh_ranks(&lbm->tiles, cuts, &moves, error)) return false;
    tile_report_end(&lbm->tiles);
    return !moves || (balance_migrate(&lbm->tiles, cuts, error) && initialise_new_tiles(lbm, 0, error));
}

/* Goes on with a step of this length, and releases this share of the mass that earlier changes left on account. */
static void change_time_step(LbmSolver *lbm, double time_step, double released)
{
    ASSERT(time_step > 0);
    const float factor = (float)(time_step / lbm->time_step);
    if (factor == 1 && released == 0) return;
    Program *program = lbm_program(lbm, source);
    const bool walls_change = factor != 1 && lbm_walls_move(lbm->scene);
    for (int tile_class = 0; tile_class < (walls_change ? TILE_CLASSES : MOST_LEVELS); tile_class++)
        TILES_LAUNCH_CLASS(&lbm->tiles, tile_class, program, "rescale_tiles", factor,
                           lbm_lattice_gravity(lbm, LEVEL_OF(tile_class)), (float)released);
    if (walls_change)
        tiles_launch_sentinels(&lbm->tiles, program, "rescale_tiles",
                               (const Argument[]){ARGUMENTS(factor, lbm_lattice_gravity(lbm, 0), 0.0F)}, 3);
    lbm->time_step *= factor;
    lbm->least_time_step = fmin(lbm->least_time_step, lbm->time_step);
}

/* The time step and the levels may change only when all levels have reached the same time. */
static bool levels_are_in_step(const LbmSolver *lbm)
{
    return lbm->steps % (1 << (lbm->tiles.levels - 1)) == 0;
}

static bool update_tiles(LbmSolver *lbm, Error *error)
{
    lbm->at_budget = false;
    if (!take_report(lbm, error) || !end_report(lbm, error)) return false;
    spray_take_census(&lbm->spray);
    /* On a new grid all liquid is interface until its first step, so its depth is not known. */
    const bool is_known = !isnan(lbm->summary.speed) && lbm->steps != lbm->regrid_step;
    const bool is_in_step = levels_are_in_step(lbm);
    if (is_known && is_in_step) change_time_step(lbm, time_step_next(lbm), time_step_released_share(lbm));
    if (is_in_step) lbm->brush_speed = 0;
    if (!request_sources(lbm, error) || !lbm_spray_request_tiles(lbm, error) || !idle_tiles_renew(lbm, error))
        return false;
    if (lbm->tiles.levels > 1 && is_known && is_in_step && lbm->steps > 0)
        return refinement_flag_parts(lbm, true, error) && amr_adapt(lbm, error);
    return amr_keep_levels(lbm, error) && apply_tile_requests(lbm, 0, error);
}

static bool pours_beyond_tiles(const LbmSolver *lbm)
{
    for (int i = 0; i < lbm->brush_count && !lbm->at_budget; i++)
        if (lbm->brushes[i].kind == BRUSH_POUR && !tiles_cover_brush(lbm, &lbm->brushes[i])) return true;
    return false;
}

/* Only adds tiles, so it needs no report. */
static bool add_tiles_for_brushes(LbmSolver *lbm, Error *error)
{
    Tiles *tiles = &lbm->tiles;
    tile_report_end(tiles);
    if (levels_are_in_step(lbm)) change_time_step(lbm, time_step_for_brushes(lbm), 0);
    tile_map_clear(&lbm->requested);
    bool good = request_sources(lbm, error) && idle_tiles_wake(lbm, error);
    for (int i = 0; good && i < tiles->count; i++)
        good = tile_map_put(&lbm->requested, tiles_key_of(tiles, &tiles->list[i], TILE_SELF), 0, error);
    return good && amr_keep_levels(lbm, error) && apply_tile_requests(lbm, 0, error);
}

bool tile_update_step(LbmSolver *lbm, Error *error)
{
    const int phase = (int)(lbm->steps % TILE_UPDATE_INTERVAL);
    if (phase == 0 && lbm->steps == 0 && !lbm->scene->emitters.count && !lbm->brush_count) return true;
    if (phase == 0) return update_tiles(lbm, error);
    if (pours_beyond_tiles(lbm) && !add_tiles_for_brushes(lbm, error)) return false;
    const bool report_is_due = phase >= TILE_UPDATE_INTERVAL - REPORT_LAG && lbm->steps != lbm->regrid_step;
    return !report_is_due || lbm->tiles.report.is_pending || tile_report_start(lbm, error);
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
    tile_report_end(&lbm->tiles);
    tile_report_warm_up(&lbm->tiles);
    change_time_step(lbm, lbm->time_step / 2, 0);
    return update_tiles(lbm, error);
}
