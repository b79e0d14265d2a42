#include "sim/lbm/amr.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "sim/lbm/decomposition.h"
#include "sim/lbm/parameters.h"
#include "sim/lbm/stream.h"
#include "sim/lbm/tile_allocation.h"
#include "sim/lbm/tile_report.h"
#include "sim/lbm/tile_requests.h"

static const char source[] = "kernels/sim/lbm/amr.cl";

/* Prolongs from `level` to the next finer one. If `list` is NULL, the level's tiles fill the finer level's ghost
 * tiles. */
static void refine(LbmSolver *lbm, int level, const Tile *list, int count, float ahead)
{
    ASSERT(level >= 1 && level < lbm->tiles.levels);
    Tiles *tiles = &lbm->tiles;
    const TileLayout *layout = tiles_layout(tiles, level);
    const Argument arguments[] = {ARGUMENTS(*tiles_layout(tiles, level - 1), lbm_parameters_at(lbm, level),
                                            lbm_parameters_at(lbm, level - 1), ahead,
                                            ahead > 0 ? layout->next_moments : layout->moments, (int)(list != NULL))};
    if (list) tiles_launch_on(tiles, list, count, lbm_program(lbm, source), "refine_tiles", arguments, 6);
    if (!list) tiles_launch_class(tiles, level, lbm_program(lbm, source), "refine_tiles", arguments, 6);
}

/* Restricts to `level` from the next finer one. If `list` is NULL, it fills the level's ghost tiles. */
static void coarsen(LbmSolver *lbm, int level, const Tile *list, int count)
{
    ASSERT(level >= 1 && level < lbm->tiles.levels);
    Tiles *tiles = &lbm->tiles;
    const Argument arguments[] = {ARGUMENTS(*tiles_layout(tiles, level - 1), lbm_parameters_at(lbm, level - 1),
                                            lbm_parameters_at(lbm, level), (int)(list != NULL))};
    if (list) tiles_launch_on(tiles, list, count, lbm_program(lbm, source), "coarsen_tiles", arguments, 4);
    if (!list)
        tiles_launch_class(tiles, level + GHOST_OF_FINER, lbm_program(lbm, source), "coarsen_tiles", arguments, 4);
}

void amr_step(LbmSolver *lbm)
{
    Tiles *tiles = &lbm->tiles;
    for (int level = tiles->levels - 1; level >= 0; level--) {
        if (lbm->steps % (1 << level)) continue;
        compute_stage(lbm->compute, "ghosts");
        if (level + 1 < tiles->levels) refine(lbm, level + 1, NULL, 0, lbm->steps % (2 << level) ? 0.5F : 1);
        if (level == 0) return;
        coarsen(lbm, level, NULL, 0);
        compute_stage(lbm->compute, "coarse");
        TileLayout *layout = tiles_layout(tiles, level);
        lbm_stream(lbm, level);
        if (layout->colour)
            TILES_LAUNCH_CLASS(tiles, level, lbm_program(lbm, "kernels/sim/lbm/advect_dye.cl"), "advect_dye", 1.0F);
        swap_planes(&layout->moments, &layout->next_moments);
        swap_planes(&layout->colour, &layout->next_colour);
    }
}

/* Links a coarse tile to its children in `map`, for a transfer of all their rows. */
static Tile with_children(const Tiles *tiles, Tile tile, const TileMap *map)
{
    const TileKey key = tiles_key_of(tiles, &tile, TILE_SELF);
    for (int i = 0; i < 1 << tiles->dimensions; i++) {
        tile.children[i] = tile_map_get(map, key_child(key, i));
        tile.rows[i] = tile.children[i] < 0 ? 0 : EVERY_ROW;
    }
    return tile;
}

static bool has_children(const Tiles *tiles, const Tile *tile, const TileMap *map)
{
    return tile_map_get(map, key_child(tiles_key_of(tiles, tile, TILE_SELF), 0)) >= 0;
}

/* Fills the children of tiles that were split, and the new coarse tiles. `old` lists the coarse tiles before the
 * change, and `slots` maps all tiles before it. `list` is scratch space with room for any level. */
static void transfer_between_levels(LbmSolver *lbm, const Tile *old, int old_count, const TileMap *slots, Tile *list)
{
    Tiles *tiles = &lbm->tiles;
    for (int level = 1; level < tiles->levels; level++) {
        int count = 0;
        for (const Tile *tile = old; tile < old + old_count; tile++)
            if (tile->level == level && has_children(tiles, tile, &tiles->map))
                list[count++] = with_children(tiles, *tile, &tiles->map);
        refine(lbm, level, list, count, 0);
        count = 0;
        for (const Tile *tile = tiles->fresh; tile < tiles->fresh + tiles->fresh_count; tile++)
            if (tile->level == level && has_children(tiles, tile, slots))
                list[count++] = with_children(tiles, *tile, slots);
        coarsen(lbm, level, list, count);
    }
}

/* Applies the requests. The ghost tiles are filled first, since the prolongation reads them for its gradients. */
static bool change_levels(LbmSolver *lbm, Error *error)
{
    Tiles *tiles = &lbm->tiles;
    for (int level = tiles->levels - 1; level > 0; level--) {
        coarsen(lbm, level, NULL, 0);
        halo_refresh(tiles, level, streamed_planes(tiles, level));
        if (level > 1) refine(lbm, level, NULL, 0, 0);
    }
    const int old_count = tiles->starts[MOST_LEVELS] - tiles->count;
    Tile *old = malloc((size_t)(2 * old_count + lbm->requested.count + 1) * sizeof *old);
    TileMap slots = {0};
    bool good = old || OUT_OF_MEMORY(error);
    if (good && old_count) memcpy(old, tiles->list + tiles->count, (size_t)old_count * sizeof *old);
    FOR_EACH_ENTRY (entry, &tiles->map) good = good && tile_map_put(&slots, entry->key, entry->value, error);
    tiles->before = &slots;
    good = good && apply_tile_requests(lbm, 0, error);
    if (good) transfer_between_levels(lbm, old, old_count, &slots, old + old_count);
    tiles_release_removed(tiles);
    tile_map_free(&slots);
    free(old);
    return good;
}

static bool request_classes(LbmSolver *lbm, int first, int end, Error *error)
{
    const Tiles *tiles = &lbm->tiles;
    for (int i = tiles->starts[first]; i < tiles->starts[end]; i++)
        if (!tile_map_put(&lbm->requested, tiles_key_of(tiles, &tiles->list[i], TILE_SELF), 0, error)) return false;
    return true;
}

bool amr_keep_levels(LbmSolver *lbm, Error *error)
{
    const Tiles *tiles = &lbm->tiles;
    if (tiles->levels == 1) return true;
    TileMap *kept = &lbm->plan.scratch;
    tile_map_clear(kept);
    FOR_EACH_ENTRY (entry, &lbm->requested) {
        TileKey holder = entry->key;
        if (entry->key.level == 0 && key_holder(&tiles->map, &holder, tiles->levels) < 0 &&
            !tile_map_put(kept, entry->key, 0, error))
            return false;
    }
    tile_map_swap(kept, &lbm->requested);
    return request_classes(lbm, 0, TILE_CLASSES, error);
}

/* Old and new tiles need memory at the same time, while the liquid moves between them. */
static bool has_room(const LbmSolver *lbm)
{
    int count = lbm->tiles.starts[TILE_CLASSES];
    FOR_EACH_ENTRY (entry, &lbm->requested) count += tile_map_get(&lbm->tiles.map, entry->key) < 0;
    return count <= tiles_limit(&lbm->tiles);
}

bool amr_adapt(LbmSolver *lbm, Error *error)
{
    Tiles *tiles = &lbm->tiles;
    for (int round = 0; round < tiles->levels - 1; round++) {
        bool moved;
        if (round) tile_map_clear(&lbm->requested);
        if (!request_classes(lbm, round == 0, MOST_LEVELS, error) ||
            !amr_plan_adapt(&lbm->plan, tiles, &lbm->requested, round ? NULL : &tiles->map, &moved, error))
            return false;
        if (round && !moved) break;
        if (!amr_plan_add_ghosts(&lbm->plan, tiles, &lbm->requested, error)) return false;
        if (!moved) return apply_tile_requests(lbm, 0, error);
        if (!has_room(lbm)) return lbm->at_budget = true;
        if (!change_levels(lbm, error)) return false;
    }
    return true;
}

bool amr_flatten(LbmSolver *lbm, Error *error)
{
    Tiles *tiles = &lbm->tiles;
    lbm->at_budget = false;
    while (tiles->starts[MOST_LEVELS] > tiles->count && !lbm->at_budget) {
        tile_report_end(tiles);
        amr_plan_begin(&lbm->plan);
        tile_map_clear(&lbm->requested);
        for (int i = 0; i < tiles->starts[MOST_LEVELS]; i++) {
            const TileKey key = tiles_key_of(tiles, &tiles->list[i], TILE_SELF);
            if (!amr_plan_keep_fine(&lbm->plan, key, error) ||
                !tile_map_put(key.level ? &lbm->plan.must_refine : &lbm->requested, key, 0, error))
                return false;
        }
        if (!amr_adapt(lbm, error)) return false;
    }
    return !lbm->at_budget || REFUSE(error, "another grid needs more memory than water.memory and the device allow");
}

/* Whether all of these cells, and one more on each side, start as liquid. Cells beyond a solid wall do not count,
 * and those beyond an open wall are gas. */
static bool lies_in_fill(const LbmSolver *lbm, Shape fill, int low[3], int high[3])
{
    const Scene *scene = lbm->scene;
    double squares = 0;
    const double radius = (fill.cylinder ? fill.half_sides[fill.cylinder == 1] : fill.radius) / lbm->cell_size;
    bool is_within = !fill.sdf;
    for (int axis = 0; axis < min_int(lbm->dimensions, 3); axis++) {
        double ends[2] = {low[axis] - 1, high[axis] + 1};
        for (int side = 0; side < 2; side++) {
            const int type = scene->walls[2 * axis + side].type;
            if (type != WALL_OPEN && type != WALL_NONE)
                ends[side] = side ? fmin(ends[1], lbm->cells[axis]) : fmax(ends[0], 0);
            is_within &= type != WALL_OPEN || (side ? ends[1] <= lbm->cells[axis] : ends[0] >= 0);
        }
        const double centre = fill.centre[axis] / lbm->cell_size;
        const double beyond = fmax(centre - ends[0], ends[1] - centre) - fill.half_sides[axis] / lbm->cell_size;
        const bool is_radial = fill.cylinder && axis + 1 != fill.cylinder;
        if (fill.cylinder && !is_radial) is_within &= beyond <= 1e-3;
        squares += pow(is_radial ? beyond + radius : fmax(beyond, 0), 2);
    }
    return is_within && sqrt(squares) <= radius + 1e-3;
}

static bool starts_deep(const LbmSolver *lbm, int low[3], int high[3])
{
    const Parts *fills = &lbm->scene->fills;
    for (const Part *part = fills->at; part < fills->at + fills->count; part++)
        if (!part_has_sdf(part) && lies_in_fill(lbm, shapes_find(lbm->shapes, part), low, high)) return true;
    return false;
}

bool amr_start(LbmSolver *lbm, Error *error)
{
    const Tiles *tiles = &lbm->tiles;
    FOR_EACH_ENTRY (entry, &lbm->requested) {
        /* Flag layer by layer, so that a tile at the surface flags only its upper part, as it would later. */
        int low[3], high[3];
        for (int axis = 0; axis < 3; axis++)
            high[axis] = (low[axis] = entry->key.at[axis] * tiles->shape[axis]) + tiles->shape[axis];
        if (starts_deep(lbm, low, high)) continue;
        for (int y = low[1], end = high[1]; y < end; y++) {
            high[1] = (low[1] = y) + 1;
            if (!starts_deep(lbm, low, high) && !amr_plan_flag_cells(&lbm->plan, tiles, low, high, error)) return false;
        }
    }
    bool moved = true;
    while (moved)
        if (!amr_plan_adapt(&lbm->plan, tiles, &lbm->requested, &lbm->requested, &moved, error)) return false;
    return amr_plan_add_ghosts(&lbm->plan, tiles, &lbm->requested, error);
}
