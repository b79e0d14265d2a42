#include "sim/lbm/wanted.h"

#include "core/base/numbers.h"
#include "sim/lbm/setting.h"
#include "sim/lbm/time_step.h"

enum { SHAPE_MARGIN = 2 };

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

/* Counted as fine ones, before any is coarsened. */
static double most_wanted(const Water *water)
{
    return ldexp(tiles_most(&water->tiles), water->tiles.levels > 1 ? water->tiles.levels + 1 : 0);
}

static bool is_too_large(const Water *water, const TileBox *box)
{
    return box->count > 2 * most_wanted(water) + 64;
}

bool tiles_cover_shape(const Water *water, Shape shape)
{
    const TileBox box = tiles_of(water, shape);
    TileKey key;
    const Tiles *tiles = &water->tiles;
    for (int index = 0; !is_too_large(water, &box) && index < box.count; index++)
        if (key_in_box(water, shape, &box, index, &key) && tile_map_get(&tiles->map, key) < 0 &&
            key_holder(&tiles->map, &key, tiles->levels) < 0)
            return false;
    return true;
}

bool want_shape(Water *water, Shape shape, Error *error)
{
    const TileBox box = tiles_of(water, shape);
    TileKey key;
    water->at_budget |= is_too_large(water, &box);
    for (int index = 0; !water->at_budget && index < box.count; index++)
        if (key_in_box(water, shape, &box, index, &key) && !tile_map_put(&water->wanted, key, 0, error)) return false;
    water->at_budget |= water->wanted.count > most_wanted(water);
    return true;
}

/* A drop that has come down on dry ground needs a cell to give its mass to. */
bool want_landings(Water *water, Error *error)
{
    const Spray *spray = &water->spray;
    TileKey key;
    for (int i = 0, cell; i < spray->count && !water->at_budget; i++)
        if (spray->specks[i].rests && spray->specks[i].mass > 0 &&
            spray_locate(water, spray->specks[i].position, &key, &cell) && !tile_map_put(&water->wanted, key, 0, error))
            return false;
    return true;
}

bool want_sources(Water *water, Error *error)
{
    const Parts *emitters = &water->scene->emitters;
    const double soon = water->time + 2 * TILE_UPDATE_INTERVAL * water->time_step;
    bool good = true;
    for (const Part *part = emitters->at; good && part < emitters->at + emitters->count; part++)
        if (soon >= part->start && !(water->time >= part->stop))
            good = want_shape(water, shapes_find(water->shapes, part), error);
    for (int i = 0; good && i < water->visitor_count; i++)
        if (water->visitors[i].kind == BRUSH_POUR) good = want_shape(water, water->visitors[i].shape, error);
    return good;
}
