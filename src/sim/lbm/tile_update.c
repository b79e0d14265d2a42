#include "sim/lbm/tile_update.h"

#include <string.h>

#include "core/base/numbers.h"
#include "core/compute/merge.h"
#include "sim/lbm/levels.h"
#include "sim/lbm/refinement.h"
#include "sim/lbm/setting.h"
#include "sim/lbm/share.h"
#include "sim/lbm/time_step.h"
#include "sim/lbm/wanted.h"

static const char source[] = "kernels/sim/lbm/tile_update.cl";

/* The box, in cells of the finest level, round bits as in TALLY_LIQUID. */
static void box_of_bits(const Water *water, const Tile *tile, unsigned bits, int low[3], int high[3])
{
    for (int axis = 0; axis < 3; axis++) {
        const unsigned along = axis < water->dimensions ? bits & ((1U << water->tiles.shape[axis]) - 1) : 1;
        low[axis] = (tile->corner[axis] + __builtin_ctz(along | 1U << 31)) * (1 << tile->level);
        high[axis] = (tile->corner[axis] + 32 - __builtin_clz(along | 1)) * (1 << tile->level);
        bits >>= water->tiles.shape[axis];
    }
}

static void note_liquid(Water *water, const Tile *tile, unsigned bits)
{
    Survey *survey = &water->survey;
    int low[3], high[3];
    box_of_bits(water, tile, bits, low, high);
    for (int axis = 0; axis < 3 && bits; axis++) {
        survey->liquid_low[axis] = min_int(survey->liquid_low[axis], low[axis]);
        survey->liquid_high[axis] = max_int(survey->liquid_high[axis], high[axis]);
    }
}

static bool note_shallows(Water *water, const Tile *tile, const int tally[TALLIES], Error *error)
{
    int low[3], high[3];
    box_of_bits(water, tile, (unsigned)tally[TALLY_REFINE], low, high);
    if (tally[TALLY_REFINE]) return plan_pin(&water->plan, &water->tiles, low, high, error);
    return tally[TALLY_LIQUID] || plan_keep(&water->plan, tiles_key_of(&water->tiles, tile, TILE_SELF), error);
}

static bool read_tally(Water *water, const Tile *tile, const int *tally, Error *error)
{
    const double unit_mass = water->scene->water.density * pow(water->cell_size, water->dimensions) / TALLY_UNIT;
    water->liquid_updates += tally[TALLY_UPDATES];
    water->mass_entered += tally[TALLY_ENTERED] * unit_mass;
    water->mass_left += tally[TALLY_LEFT] * unit_mass;
    float fastest;
    memcpy(&fastest, &tally[TALLY_FASTEST], sizeof fastest);
    if (!isnan(water->survey.speed))
        water->survey.speed = isfinite(fastest) ? fmax(water->survey.speed, sqrtf(fastest)) : NAN;
    note_liquid(water, tile, (unsigned)tally[TALLY_LIQUID]);
    if (tile->level > 0) return true;
    if (water->tiles.levels > 1 && !note_shallows(water, tile, tally, error)) return false;

    const unsigned first_two_along_x = 0333333333;
    const unsigned asked =
        tiles_follows(&water->tiles, tile) ? (unsigned)tally[TALLY_NEEDS - TALLIES] >> 1 & first_two_along_x : 0;
    for (unsigned needs = (unsigned)tally[TALLY_NEEDS] & ~asked; needs; needs &= needs - 1) {
        TileKey key = tiles_key_of(&water->tiles, tile, __builtin_ctz(needs));
        if (tiles_bring_within(&water->tiles, &key) && !tile_map_put(&water->wanted, key, 0, error)) return false;
    }
    return true;
}

static bool starts_deep(const Tiles *tiles, const Tile *tile)
{
    TileKey key = tiles_key_of(tiles, tile, TILE_SELF);
    return tile->level > 0 ||
           (tile->level == 0 && tiles->before && key_holder(tiles->before, &key, tiles->levels) >= 0);
}

static bool start_fresh(Water *water, int fill_count, Error *error)
{
    Tiles *tiles = &water->tiles;
    for (int first = 0, end = 0; first < tiles->fresh_count; first = end) {
        const Tile *run = tiles->fresh + first;
        const int is_deep = starts_deep(tiles, run);
        while (end < tiles->fresh_count && tiles->fresh[end].level == run->level &&
               starts_deep(tiles, &tiles->fresh[end]) == is_deep)
            end++;
        LbmDomain domain = setting_ground_at(water, LEVEL_OF(run->level));
        domain.fill_count = fill_count;
        tiles_launch_on(tiles, run, end - first, water_program(water, "kernels/sim/lbm/initialise.cl"), "initialise_tiles",
                        (const Argument[]){ARGUMENTS(domain, water->shapes->store, water->fills, is_deep)}, 4);
    }
    return compute_check(water->compute, error);
}

bool survey_change_tiles(Water *water, int fill_count, Error *error)
{
    bool all_fit;
    if (!tiles_change(&water->tiles, &water->wanted, &all_fit, error)) return false;
    water->at_budget |= !all_fit;
    return start_fresh(water, fill_count, error);
}

static bool look_at_water(Water *water, Error *error)
{
    Tiles *tiles = &water->tiles;
    water->survey =
        (Survey){.liquid_low = {1 << 29, 1 << 29, 1 << 29}, .liquid_high = {-(1 << 29), -(1 << 29), -(1 << 29)}};
    tile_map_clear(&water->wanted);
    plan_begin(&water->plan);
    if (tiles->starts[MOST_LEVELS] == 0) return true;
    for (int level = 0; level < tiles->levels; level++)
        TILES_LAUNCH_SORT(tiles, level, water_program(water, source), "measure_tiles", (float)TILE_UPDATE_INTERVAL);
    if (tiles->levels > 1) TILES_LAUNCH(tiles, water_program(water, source), "flag_refinement", setting_ground(water));
    merge_buffer(tiles->communicator, water->compute, tiles->tallies, sizeof(int[TALLIES]) * tiles->starts[MOST_LEVELS],
                 MERGE_BITS);
    const int(*tallies)[TALLIES] = compute_map(water->compute, tiles->tallies);
    bool good = compute_check(water->compute, error);
    for (int i = 0; good && i < tiles->starts[MOST_LEVELS]; i++)
        good = read_tally(water, &tiles->list[i], tallies[i], error);
    uint64_t cuts[MOST_RANKS];
    bool moves = false;
    good = good && (!tiles->communicator || balance_load(tiles, tallies, cuts, &moves, error));
    compute_unmap(water->compute, tiles->tallies, tallies);
    compute_clear(water->compute, tiles->tallies);
    return good && (!moves || water->steps % TILE_UPDATE_INTERVAL ||
                    (balance_move(tiles, cuts, error) && start_fresh(water, 0, error)));
}

static void change_time_step(Water *water, double time_step)
{
    const float factor = (float)(time_step / water->time_step);
    if (factor == 1) return;
    Program *program = water_program(water, source);
    const bool walls_move = setting_walls_move(water->scene);
    for (int tile_class = 0; tile_class < (walls_move ? TILE_CLASSES : MOST_LEVELS); tile_class++)
        TILES_LAUNCH_SORT(&water->tiles, tile_class, program, "rescale_tiles", factor);
    if (walls_move)
        tiles_launch_stand_ins(&water->tiles, program, "rescale_tiles", (const Argument[]){ARGUMENTS(factor)}, 1);
    water->time_step *= factor;
    water->least_time_step = fmin(water->least_time_step, water->time_step);
}

bool survey_water(Water *water, Error *error)
{
    water->at_budget = false;
    movers_collect(water);
    if (!look_at_water(water, error)) return false;
    /* On a new grid all water is surface until its first step, so its depth is not known. */
    const bool is_known = !isnan(water->survey.speed) && water->steps != water->regrid_step;
    const bool is_in_step = water->steps % (1 << (water->tiles.levels - 1)) == 0;
    if (is_known && is_in_step) change_time_step(water, pace_next_step(water));
    if (is_in_step) water->visitor_speed = 0;
    if (!want_sources(water, error) || !want_landings(water, error)) return false;
    if (water->tiles.levels > 1 && is_known && is_in_step && water->steps > 0)
        return pin_parts(water, true, error) && levels_adapt(water, error);
    return levels_keep(water, error) && survey_change_tiles(water, 0, error);
}

static bool start_on_levels(Water *water, Error *error)
{
    Survey *survey = &water->survey;
    FOR_EACH_ENTRY (entry, &water->wanted)
        for (int axis = 0; axis < 3; axis++) {
            const int side = water->tiles.shape[axis];
            survey->liquid_low[axis] = min_int(survey->liquid_low[axis], entry->key.at[axis] * side);
            survey->liquid_high[axis] = max_int(survey->liquid_high[axis], (entry->key.at[axis] + 1) * side);
        }
    plan_begin(&water->plan);
    const bool good = pin_parts(water, false, error) && levels_plan_start(water, error);
    *survey = (Survey){0};
    water->at_budget = water->wanted.count > tiles_most(&water->tiles);
    return good;
}

bool survey_start(Water *water, const WaterBrush *fills, int count, Error *error)
{
    water->at_budget = false;
    tile_map_clear(&water->wanted);
    for (int i = 0; i < count; i++)
        if ((i == water->scene->fills.count || !water->scene->fills.at[i].outline) &&
            !want_shape(water, fills[i].shape, error))
            return false;
    if (water->tiles.levels > 1 && !water->at_budget && !start_on_levels(water, error)) return false;
    if (water->at_budget)
        return REFUSE(error,
                      "the water is too large: its fills need more than the %.0f MB that water.memory and the device "
                      "allow; use fewer cells",
                      (double)tiles_most(&water->tiles) * (double)water->tiles.pool.tile_bytes / 1e6);
    return survey_change_tiles(water, count, error);
}

bool survey_make_room(Water *water, const Shape *shapes, int count, Error *error)
{
    water->at_budget = false;
    for (int i = 0; i < count; i++)
        if (!want_shape(water, shapes[i], error)) return false;
    water->at_budget |= water->wanted.count > tiles_most(&water->tiles);
    if (!want_sources(water, error) || (!water->at_budget && !survey_change_tiles(water, 0, error))) return false;
    return !water->at_budget ||
           REFUSE(error, "on %d cells the water needs more memory than water.memory (%g MB) and the device allow",
                  water->scene->domain.cells, water->scene->water.memory);
}

bool tile_update_warm_up(Water *water, Error *error)
{
    change_time_step(water, water->time_step / 2);
    return survey_water(water, error);
}
