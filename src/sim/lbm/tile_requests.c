#include "sim/lbm/tile_requests.h"

#include "core/base/numbers.h"
#include "sim/lbm/mass_balance.h"
#include "sim/lbm/parameters.h"
#include "sim/lbm/tile_allocation.h"

enum { SHAPE_MARGIN = 2 };

/* The tiles that a shape, with its margin, may touch. */
typedef struct {
    int first[3], counts[3];
    double count;
} TileBox;

static TileBox tiles_of(const LbmSolver *lbm, Shape shape)
{
    int low[3], high[3];
    TileBox box = {.count = lbm_cells_of_shape(lbm->scene, &lbm->tiles.bounds, shape, SHAPE_MARGIN, low, high)};
    for (int axis = 0; axis < 3; axis++) {
        const int side = lbm->tiles.shape[axis];
        /* The last tile at a periodic wall may be short, so a shape that wraps round needs one more. */
        const bool wraps = high[axis] > lbm->tiles.bounds.high[axis];
        box.first[axis] = divide_down(low[axis], side);
        box.counts[axis] = divide_down(high[axis] - 1, side) + 1 + wraps - box.first[axis];
        box.count *= box.counts[axis];
    }
    return box;
}

/* Gives the key of the box's tile number `index`. Returns false if the shape misses it, as in a sphere's corners. */
static bool key_in_box(const LbmSolver *lbm, Shape shape, const TileBox *box, int index, TileKey *key)
{
    *key = (TileKey){
        {index % box->counts[0], index / box->counts[0] % box->counts[1], index / box->counts[0] / box->counts[1]}, 0};
    double squares = 0;
    for (int axis = 0; axis < lbm->dimensions; axis++) {
        const double side = lbm->tiles.shape[axis] * lbm->cell_size;
        key->at[axis] += box->first[axis];
        squares += pow(
            fmax(fabs((key->at[axis] + 0.5) * side - shape.centre[axis]) - side / 2 - shape.half_sides[axis], 0), 2);
    }
    return sqrt(squares) <= shape.radius + SHAPE_MARGIN * lbm->cell_size && tiles_bring_within(&lbm->tiles, key);
}

/* The most fine tiles that may be requested. With AMR it exceeds the budget, since many will be coarsened. */
static double most_requested(const LbmSolver *lbm)
{
    return ldexp(tiles_limit(&lbm->tiles), lbm->tiles.levels > 1 ? lbm->tiles.levels + 1 : 0);
}

static bool is_too_large(const LbmSolver *lbm, const TileBox *box)
{
    return box->count > 2 * most_requested(lbm) + 64;
}

/* Stretches a source's shape over the way that its liquid may go before a tile update knows of it. */
static Shape swept(const LbmSolver *lbm, Shape shape, const float velocity[3])
{
    const double farthest = REPORT_HORIZON * lbm->cell_size / 4;
    for (int axis = 0; axis < min_int(lbm->dimensions, 3); axis++) {
        const float half = (float)clamp(REPORT_HORIZON * lbm->time_step * velocity[axis], -farthest, farthest) / 2;
        shape.centre[axis] += half;
        shape.half_sides[axis] += fabsf(half);
    }
    return shape;
}

bool tiles_cover_brush(const LbmSolver *lbm, const LbmBrush *brush)
{
    const Shape shape = swept(lbm, brush->shape, brush->velocity);
    const TileBox box = tiles_of(lbm, shape);
    TileKey key;
    const Tiles *tiles = &lbm->tiles;
    for (int index = 0; !is_too_large(lbm, &box) && index < box.count; index++)
        if (key_in_box(lbm, shape, &box, index, &key) &&
            (tile_map_get(&tiles->map, key) < 0 ? key_holder(&tiles->map, &key, tiles->levels) < 0
                                                : tile_is_idle(tiles, key)))
            return false;
    return true;
}

bool request_shape(LbmSolver *lbm, Shape shape, Error *error)
{
    const TileBox box = tiles_of(lbm, shape);
    TileKey key;
    lbm->at_budget |= is_too_large(lbm, &box);
    for (int index = 0; !lbm->at_budget && index < box.count; index++)
        if (key_in_box(lbm, shape, &box, index, &key) && !tile_map_put(&lbm->requested, key, 0, error)) return false;
    lbm->at_budget |= lbm->requested.count > most_requested(lbm);
    return true;
}

bool request_sources(LbmSolver *lbm, Error *error)
{
    const Parts *emitters = &lbm->scene->emitters;
    const double soon = lbm->time + 2 * TILE_UPDATE_INTERVAL * lbm->time_step;
    bool good = true;
    for (const Part *part = emitters->at; good && part < emitters->at + emitters->count; part++) {
        if (!(soon >= part->start) || lbm->time >= part->stop) continue;
        const LbmBrush brush = lbm_brush_of_part(lbm->shapes, part, BRUSH_POUR);
        good = request_shape(lbm, swept(lbm, brush.shape, brush.velocity), error);
    }
    for (int i = 0; good && i < lbm->scene->obstacles.count; i++) {
        const Shape *covered = mass_balance_covered_box(lbm, i);
        if (covered) good = request_shape(lbm, *covered, error);
    }
    for (int i = 0; good && i < lbm->brush_count; i++)
        if (lbm->brushes[i].kind == BRUSH_POUR)
            good = request_shape(lbm, swept(lbm, lbm->brushes[i].shape, lbm->brushes[i].velocity), error);
    return good;
}

/* Whether a new tile starts as liquid: a coarse or ghost tile, or a fine one that replaces a coarse one. */
static bool starts_deep(const Tiles *tiles, const Tile *tile)
{
    TileKey key = tiles_key_of(tiles, tile, TILE_SELF);
    return tile->level > 0 ||
           (tile->level == 0 && tiles->before && key_holder(tiles->before, &key, tiles->levels) >= 0);
}

bool initialise_new_tiles(LbmSolver *lbm, int fill_count, Error *error)
{
    Tiles *tiles = &lbm->tiles;
    for (int first = 0, end = 0; first < tiles->fresh_count; first = end) {
        const Tile *run = tiles->fresh + first;
        const int is_deep = starts_deep(tiles, run);
        while (end < tiles->fresh_count && tiles->fresh[end].level == run->level &&
               starts_deep(tiles, &tiles->fresh[end]) == is_deep)
            end++;
        LbmDomain domain = lbm_domain_at(lbm, LEVEL_OF(run->level));
        domain.fill_count = fill_count;
        tiles_launch_on(tiles, run, end - first, lbm_program(lbm, "kernels/sim/lbm/initialise.cl"), "initialise_tiles",
                        (const Argument[]){ARGUMENTS(domain, lbm->shapes->store, lbm->fills, is_deep)}, 4);
    }
    return compute_check(lbm->compute, error);
}

bool apply_tile_requests(LbmSolver *lbm, int fill_count, Error *error)
{
    bool all_fit;
    if (!tiles_change(&lbm->tiles, &lbm->requested, &all_fit, error)) return false;
    lbm->at_budget |= !all_fit;
    return initialise_new_tiles(lbm, fill_count, error);
}
