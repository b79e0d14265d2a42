#include "sim/lbm/levels.h"

#include <stdlib.h>
#include <string.h>

#include "sim/lbm/setting.h"
#include "sim/lbm/share.h"
#include "sim/lbm/tile_update.h"

static const char source[] = "kernels/sim/lbm/amr.cl";

/* `list` is NULL for the level's own tiles. */
static void refine(Water *water, int level, const Tile *list, int count, float ahead)
{
    Tiles *tiles = &water->tiles;
    const TileLayout *layout = tiles_layout(tiles, level);
    const Argument arguments[] = {ARGUMENTS(*tiles_layout(tiles, level - 1), setting_physics_at(water, level),
                                            setting_physics_at(water, level - 1), ahead,
                                            ahead > 0 ? layout->next_moments : layout->moments)};
    if (list) tiles_launch_on(tiles, list, count, water_program(water, source), "refine_tiles", arguments, 5);
    if (!list) tiles_launch_sort(tiles, level, water_program(water, source), "refine_tiles", arguments, 5);
}

/* `list` is NULL for the level's ghosts. */
static void coarsen(Water *water, int level, const Tile *list, int count)
{
    Tiles *tiles = &water->tiles;
    const Argument arguments[] = {ARGUMENTS(*tiles_layout(tiles, level - 1), setting_physics_at(water, level - 1),
                                            setting_physics_at(water, level))};
    if (list) tiles_launch_on(tiles, list, count, water_program(water, source), "coarsen_tiles", arguments, 3);
    if (!list)
        tiles_launch_sort(tiles, level + GHOST_OF_FINER, water_program(water, source), "coarsen_tiles", arguments, 3);
}

void levels_step(Water *water)
{
    Tiles *tiles = &water->tiles;
    for (int level = tiles->levels - 1; level >= 0; level--) {
        if (water->steps % (1 << level)) continue;
        compute_stage(water->compute, "ghosts");
        if (level + 1 < tiles->levels) refine(water, level + 1, NULL, 0, water->steps % (2 << level) ? 0.5F : 1);
        if (level == 0) return;
        coarsen(water, level, NULL, 0);
        compute_stage(water->compute, "coarse");
        TileLayout *layout = tiles_layout(tiles, level);
        HALO_LAUNCH(tiles, level, water_streamed_planes(water, level),
                    water_program(water, "kernels/sim/lbm/stream.cl"), "stream_and_collide",
                    setting_physics_at(water, level));
        if (layout->colour)
            TILES_LAUNCH_SORT(tiles, level, water_program(water, "kernels/sim/lbm/advect_dye.cl"), "advect_dye", 1.0F);
        swap_planes(&layout->moments, &layout->next_moments);
        swap_planes(&layout->colour, &layout->next_colour);
    }
}

/* A coarse tile that is to go gives its children their water, as a new one takes theirs. */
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

/* `old` holds the coarse tiles that were, and `positions` all that were. `list` has room for any level. */
static void move_water(Water *water, const Tile *old, int old_count, const TileMap *positions, Tile *list)
{
    Tiles *tiles = &water->tiles;
    for (int level = 1; level < tiles->levels; level++) {
        int count = 0;
        for (const Tile *tile = old; tile < old + old_count; tile++)
            if (tile->level == level && has_children(tiles, tile, &tiles->map))
                list[count++] = with_children(tiles, *tile, &tiles->map);
        refine(water, level, list, count, 0);
        count = 0;
        for (const Tile *tile = tiles->fresh; tile < tiles->fresh + tiles->fresh_count; tile++)
            if (tile->level == level && has_children(tiles, tile, positions))
                list[count++] = with_children(tiles, *tile, positions);
        coarsen(water, level, list, count);
    }
}

static bool change_levels(Water *water, Error *error)
{
    Tiles *tiles = &water->tiles;
    for (int level = tiles->levels - 1; level > 0; level--) {
        coarsen(water, level, NULL, 0);
        halo_refresh(tiles, level, water_streamed_planes(water, level));
        if (level > 1) refine(water, level, NULL, 0, 0);
    }
    const int old_count = tiles->starts[MOST_LEVELS] - tiles->count;
    Tile *old = malloc((size_t)(2 * old_count + water->wanted.count + 1) * sizeof *old);
    TileMap positions = {0};
    bool good = old || OUT_OF_MEMORY(error);
    if (good && old_count) memcpy(old, tiles->list + tiles->count, (size_t)old_count * sizeof *old);
    FOR_EACH_ENTRY (entry, &tiles->map) good = good && tile_map_put(&positions, entry->key, entry->value, error);
    tiles->before = &positions;
    good = good && survey_change_tiles(water, 0, error);
    if (good) move_water(water, old, old_count, &positions, old + old_count);
    tiles_release_leavers(tiles);
    tile_map_free(&positions);
    free(old);
    return good;
}

static bool want_sorts(Water *water, int first, int end, Error *error)
{
    const Tiles *tiles = &water->tiles;
    for (int i = tiles->starts[first]; i < tiles->starts[end]; i++)
        if (!tile_map_put(&water->wanted, tiles_key_of(tiles, &tiles->list[i], TILE_SELF), 0, error)) return false;
    return true;
}

bool levels_keep(Water *water, Error *error)
{
    const Tiles *tiles = &water->tiles;
    if (tiles->levels == 1) return true;
    TileMap *kept = &water->plan.leaves;
    tile_map_clear(kept);
    FOR_EACH_ENTRY (entry, &water->wanted) {
        TileKey holder = entry->key;
        if (entry->key.level == 0 && key_holder(&tiles->map, &holder, tiles->levels) < 0 &&
            !tile_map_put(kept, entry->key, 0, error))
            return false;
    }
    tile_map_swap(kept, &water->wanted);
    return want_sorts(water, 0, TILE_CLASSES, error);
}

/* Old and new tiles are there together while water moves between them. */
static bool has_room(const Water *water)
{
    int count = water->tiles.starts[TILE_CLASSES];
    FOR_EACH_ENTRY (entry, &water->wanted) count += tile_map_get(&water->tiles.map, entry->key) < 0;
    return count <= tiles_most(&water->tiles);
}

bool levels_adapt(Water *water, Error *error)
{
    Tiles *tiles = &water->tiles;
    for (int round = 0; round < tiles->levels - 1; round++) {
        bool moved;
        if (round) tile_map_clear(&water->wanted);
        if (!want_sorts(water, round == 0, MOST_LEVELS, error) ||
            !plan_move(&water->plan, tiles, &water->wanted, round ? NULL : &tiles->map, &moved, error))
            return false;
        if (round && !moved) break;
        if (!plan_add_ghosts(&water->plan, tiles, &water->wanted, error)) return false;
        if (!moved) return survey_change_tiles(water, 0, error);
        if (!has_room(water)) return water->at_budget = true;
        if (!change_levels(water, error)) return false;
    }
    return true;
}

bool levels_flatten(Water *water, Error *error)
{
    Tiles *tiles = &water->tiles;
    water->at_budget = false;
    while (tiles->starts[MOST_LEVELS] > tiles->count && !water->at_budget) {
        plan_begin(&water->plan);
        tile_map_clear(&water->wanted);
        for (int i = 0; i < tiles->starts[MOST_LEVELS]; i++) {
            const TileKey key = tiles_key_of(tiles, &tiles->list[i], TILE_SELF);
            if (!plan_keep(&water->plan, key, error) ||
                !tile_map_put(key.level ? &water->plan.musts : &water->wanted, key, 0, error))
                return false;
        }
        if (!levels_adapt(water, error)) return false;
    }
    return !water->at_budget || REFUSE(error, "another grid needs more memory than water.memory and the device allow");
}

/* Whether all its cells start as liquid. A solid wall cuts a tile short, and an open one does not. */
static bool lies_in_fill(const Water *water, Shape fill, int low[3], int high[3])
{
    const Scene *scene = water->scene;
    double squares = 0;
    bool is_within = !fill.sdf;
    for (int axis = 0; axis < min_int(water->dimensions, 3); axis++) {
        double ends[2] = {low[axis] - 1, high[axis] + 1};
        for (int side = 0; side < 2; side++) {
            const int type = scene->walls[2 * axis + side].type;
            if (type != WALL_OPEN && type != WALL_NONE)
                ends[side] = side ? fmin(ends[1], water->cells[axis]) : fmax(ends[0], 0);
            is_within &= type != WALL_OPEN || (side ? ends[1] <= water->cells[axis] : ends[0] >= 0);
        }
        const double centre = fill.centre[axis] / water->cell_size;
        const double beyond = fmax(centre - ends[0], ends[1] - centre) - fill.half_sides[axis] / water->cell_size;
        squares += pow(fmax(beyond, 0), 2);
    }
    return is_within && sqrt(squares) <= fill.radius / water->cell_size + 1e-3;
}

static bool starts_deep(const Water *water, int low[3], int high[3])
{
    const Parts *fills = &water->scene->fills;
    for (const Part *part = fills->at; part < fills->at + fills->count; part++)
        if (!part_has_sdf(part) && lies_in_fill(water, shapes_find(water->shapes, part), low, high)) return true;
    return false;
}

bool levels_plan_start(Water *water, Error *error)
{
    const Tiles *tiles = &water->tiles;
    FOR_EACH_ENTRY (entry, &water->wanted) {
        /* Layer by layer, so that a tile at the surface pins no more than its upper part would later. */
        int low[3], high[3];
        for (int axis = 0; axis < 3; axis++)
            high[axis] = (low[axis] = entry->key.at[axis] * tiles->shape[axis]) + tiles->shape[axis];
        if (starts_deep(water, low, high)) continue;
        for (int y = low[1], end = high[1]; y < end; y++) {
            high[1] = (low[1] = y) + 1;
            if (!starts_deep(water, low, high) && !plan_pin(&water->plan, tiles, low, high, error)) return false;
        }
    }
    bool moved = true;
    while (moved)
        if (!plan_move(&water->plan, tiles, &water->wanted, &water->wanted, &moved, error)) return false;
    return plan_add_ghosts(&water->plan, tiles, &water->wanted, error);
}
