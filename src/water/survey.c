#include "water/survey.h"

#include <string.h>

#include "base/numbers.h"
#include "water/pace.h"
#include "water/setting.h"

enum { SHAPE_MARGIN = 2, SELF = 13 };

static const char source[] = "kernels/water/survey.cl";

/* The tiles that a shape, with its margin, may touch. */
typedef struct {
    int first[3], counts[3];
    double count;
} TileBox;

static TileBox tiles_of(const Water *water, Shape shape)
{
    int low[3], high[3];
    TileBox box = {.count = setting_cells_of(water->scene, &water->tiles.bounds, shape, SHAPE_MARGIN, low, high)};
    for (int axis = 0; axis < 3; axis++) {
        const int side = water->tiles.shape[axis];
        /* The last tile at a periodic wall may be short, so what wraps round needs one more. */
        const bool wraps = high[axis] > water->tiles.bounds.high[axis];
        box.first[axis] = divide_down(low[axis], side);
        box.counts[axis] = divide_down(high[axis] - 1, side) + 1 + wraps - box.first[axis];
        box.count *= box.counts[axis];
    }
    return box;
}

/* False for a tile in a corner of a sphere's box. */
static bool key_in_box(const Water *water, Shape shape, const TileBox *box, int index, TileKey *key)
{
    *key = (TileKey){
        {index % box->counts[0], index / box->counts[0] % box->counts[1], index / box->counts[0] / box->counts[1]}, 0};
    double squares = 0;
    for (int axis = 0; axis < water->dimensions; axis++) {
        const double side = water->tiles.shape[axis] * water->cell_size;
        key->at[axis] += box->first[axis];
        squares += pow(
            fmax(fabs((key->at[axis] + 0.5) * side - shape.centre[axis]) - side / 2 - shape.half_sides[axis], 0), 2);
    }
    return sqrt(squares) <= shape.radius + SHAPE_MARGIN * water->cell_size && tiles_bring_within(&water->tiles, key);
}

static bool is_too_large(const Water *water, const TileBox *box)
{
    return box->count > 2.0 * tiles_most(&water->tiles) + 64;
}

bool survey_covers(const Water *water, Shape shape)
{
    const TileBox box = tiles_of(water, shape);
    TileKey key;
    for (int index = 0; !is_too_large(water, &box) && index < box.count; index++)
        if (key_in_box(water, shape, &box, index, &key) && tile_map_get(&water->tiles.map, key) < 0) return false;
    return true;
}

static bool want_shape(Water *water, Shape shape, Error *error)
{
    const TileBox box = tiles_of(water, shape);
    TileKey key;
    water->at_budget |= is_too_large(water, &box);
    for (int index = 0; !water->at_budget && index < box.count; index++)
        if (key_in_box(water, shape, &box, index, &key) && !tile_map_put(&water->wanted, key, 0, error)) return false;
    water->at_budget |= water->wanted.count > tiles_most(&water->tiles);
    return true;
}

/* A drop that has come down on dry ground needs a cell to give its mass to. */
static bool want_landings(Water *water, Error *error)
{
    const Spray *spray = &water->spray;
    TileKey key;
    for (int i = 0, cell; i < spray->count && !water->at_budget; i++)
        if (spray->specks[i].rests && spray->specks[i].mass > 0 &&
            spray_locate(water, spray->specks[i].place, &key, &cell) && !tile_map_put(&water->wanted, key, 0, error))
            return false;
    return true;
}

static bool want_sources(Water *water, Error *error)
{
    const Parts *emitters = &water->scene->emitters;
    const double soon = water->time + 2 * STEPS_BETWEEN_SURVEYS * water->time_step;
    bool good = true;
    for (const Part *part = emitters->at; good && part < emitters->at + emitters->count; part++)
        if (soon >= part->start && !(water->time >= part->stop))
            good = want_shape(water, shapes_find(water->shapes, part), error);
    for (int i = 0; good && i < water->visitor_count; i++)
        if (water->visitors[i].kind == BRUSH_POUR) good = want_shape(water, water->visitors[i].shape, error);
    return good;
}

static void note_liquid(Water *water, const Tile *tile, unsigned bits)
{
    Survey *survey = &water->survey;
    for (int axis = 0; axis < water->dimensions && bits; axis++) {
        const unsigned along = bits & ((1U << water->tiles.shape[axis]) - 1);
        survey->liquid_low[axis] = min_int(survey->liquid_low[axis], tile->corner[axis] + __builtin_ctz(along));
        survey->liquid_high[axis] = max_int(survey->liquid_high[axis], tile->corner[axis] + 32 - __builtin_clz(along));
        bits >>= water->tiles.shape[axis];
    }
}

static bool read_tally(Water *water, const Tile *tile, const int tally[TALLIES], Error *error)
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

    for (unsigned needs = (unsigned)tally[TALLY_NEEDS]; needs; needs &= needs - 1) {
        TileKey key = tiles_key_of(&water->tiles, tile, __builtin_ctz(needs));
        if (tiles_bring_within(&water->tiles, &key) && !tile_map_put(&water->wanted, key, 0, error)) return false;
    }
    return true;
}

static bool look_at_water(Water *water, Error *error)
{
    Tiles *tiles = &water->tiles;
    water->survey =
        (Survey){.liquid_low = {1 << 29, 1 << 29, 1 << 29}, .liquid_high = {-(1 << 29), -(1 << 29), -(1 << 29)}};
    tile_map_clear(&water->wanted);
    if (tiles->count == 0) return true;
    TILES_LAUNCH(tiles, water_program(water, source), "survey_tiles", (float)STEPS_BETWEEN_SURVEYS);
    const int(*tallies)[TALLIES] = compute_map(water->compute, tiles->tallies);
    bool good = compute_check(water->compute, error);
    for (int i = 0; good && i < tiles->count; i++) good = read_tally(water, &tiles->list[i], tallies[i], error);
    compute_unmap(water->compute, tiles->tallies, tallies);
    compute_clear(water->compute, tiles->tallies);
    return good;
}

static bool change_tiles(Water *water, int fill_count, Error *error)
{
    bool all_fit;
    if (!tiles_change(&water->tiles, &water->wanted, &all_fit, error)) return false;
    water->at_budget |= !all_fit;
    Ground ground = setting_ground(water);
    ground.fill_count = fill_count;
    tiles_launch_fresh(&water->tiles, water_program(water, "kernels/water/start.cl"), "start_tiles",
                       (const Argument[]){ARGUMENTS(ground, water->shapes->store, water->fills)}, 3);
    return compute_check(water->compute, error);
}

static void change_time_step(Water *water, double time_step)
{
    const float factor = (float)(time_step / water->time_step);
    if (factor == 1) return;
    Program *program = water_program(water, source);
    TILES_LAUNCH(&water->tiles, program, "rescale_tiles", factor);
    bool walls_move = false;
    for (int wall = 0; wall < water->scene->wall_count; wall++)
        for (int axis = 0; axis < 3; axis++) walls_move |= water->scene->walls[wall].velocity.at[axis] != 0;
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
    if (!isnan(water->survey.speed) && water->steps != water->regrid_step)
        change_time_step(water, pace_next_step(water));
    water->visitor_speed = 0;
    return want_sources(water, error) && want_landings(water, error) && change_tiles(water, 0, error);
}

bool survey_start(Water *water, Error *error)
{
    const Parts *fills = &water->scene->fills;
    water->at_budget = false;
    tile_map_clear(&water->wanted);
    for (int i = 0; i < fills->count; i++)
        if (!fills->at[i].outline && !want_shape(water, shapes_find(water->shapes, &fills->at[i]), error)) return false;
    if (water->at_budget)
        return REFUSE(error,
                      "the water is too large: its fills need more than the %.0f MB that water.memory and the device "
                      "allow; use fewer cells",
                      (double)tiles_most(&water->tiles) * (double)water->tiles.pool.tile_bytes / 1e6);
    return change_tiles(water, fills->count, error);
}

bool survey_make_room(Water *water, const Shape *shapes, int count, Error *error)
{
    water->at_budget = false;
    for (int i = 0; i < count; i++)
        if (!want_shape(water, shapes[i], error)) return false;
    if (!want_sources(water, error) || (!water->at_budget && !change_tiles(water, 0, error))) return false;
    return !water->at_budget ||
           REFUSE(error, "on %d cells the water needs more memory than water.memory (%g MB) and the device allow",
                  water->scene->domain.cells, water->scene->water.memory);
}

bool survey_rehearse(Water *water, Error *error)
{
    change_time_step(water, water->time_step / 2);
    return survey_water(water, error);
}
