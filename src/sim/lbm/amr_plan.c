#include "sim/lbm/amr_plan.h"

/* Margins round flagged cells, in cells. They allow for a surface that moves by USUAL_TRAVEL until the next plan. */
enum { REFINE_MARGIN = 4, KEEP_MARGIN = 6, USUAL_TRAVEL = 3 };

void amr_plan_begin(AmrPlan *plan)
{
    tile_map_clear(&plan->must_refine);
    tile_map_clear(&plan->keep_refined);
    plan->extra_margin = 0;
}

void amr_plan_expect_travel(AmrPlan *plan, double cells)
{
    plan->extra_margin = cells > USUAL_TRAVEL ? (int)ceil(fmin(cells - USUAL_TRAVEL, USUAL_TRAVEL)) : 0;
}

void amr_plan_free(AmrPlan *plan)
{
    tile_map_free(&plan->must_refine);
    tile_map_free(&plan->keep_refined);
    tile_map_free(&plan->scratch);
}

static bool has(const TileMap *map, TileKey key)
{
    return tile_map_get(map, key) >= 0;
}

/* Adds to `map` the tiles of this level that hold any of these cells of the finest level, or of the margin round
 * them. */
static bool mark_cells(TileMap *map, const Tiles *tiles, int level, const int low[3], const int high[3], int margin,
                       Error *error)
{
    int first[3] = {0}, last[3] = {0};
    for (int axis = 0; axis < min_int(tiles->dimensions, 3); axis++) {
        first[axis] = divide_down(low[axis] - margin, tiles->shape[axis] << level);
        last[axis] = divide_down(high[axis] - 1 + margin, tiles->shape[axis] << level);
    }
    for (int z = first[2]; z <= last[2]; z++)
        for (int y = first[1]; y <= last[1]; y++)
            for (int x = first[0]; x <= last[0]; x++) {
                TileKey key = {{x, y, z}, level};
                if (tiles_bring_within(tiles, &key) && !tile_map_put(map, key, 0, error)) return false;
            }
    return true;
}

bool amr_plan_flag_cells(AmrPlan *plan, const Tiles *tiles, const int low[3], const int high[3], Error *error)
{
    return mark_cells(&plan->must_refine, tiles, 1, low, high, REFINE_MARGIN + plan->extra_margin, error) &&
           mark_cells(&plan->keep_refined, tiles, 1, low, high, KEEP_MARGIN + plan->extra_margin, error);
}

bool amr_plan_keep_fine(AmrPlan *plan, TileKey key, Error *error)
{
    return tile_map_put(&plan->keep_refined, key_parent(key), 0, error);
}

/* Adds the next coarser tiles round this one. For 2:1 balance, a tile with children may have no coarser neighbour. */
static bool mark_round(TileMap *map, const Tiles *tiles, TileKey key, Error *error)
{
    int low[3], high[3];
    for (int axis = 0; axis < 3; axis++) {
        low[axis] = key.at[axis] * (tiles->shape[axis] << key.level);
        high[axis] = low[axis] + (tiles->shape[axis] << key.level);
    }
    return mark_cells(map, tiles, key.level + 1, low, high, 1, error);
}

/* Propagates the flags, and the refinement that exists, to each coarser level in turn. */
static bool propagate_flags(AmrPlan *plan, const Tiles *tiles, const TileMap *leaves, Error *error)
{
    TileMap *sources = &plan->scratch;
    for (int level = 1; level + 1 < tiles->levels; level++) {
        tile_map_clear(sources);
        FOR_EACH_ENTRY (leaf, leaves) {
            TileKey key = leaf->key;
            while (key.level < level) key = key_parent(key);
            if (leaf->key.level < level && !tile_map_put(sources, key, false, error)) return false;
        }
        FOR_EACH_ENTRY (must, &plan->must_refine)
            if (must->key.level == level && !tile_map_put(sources, must->key, true, error)) return false;
        FOR_EACH_ENTRY (source, sources)
            if (!mark_round(&plan->keep_refined, tiles, source->key, error) ||
                (source->value && !mark_round(&plan->must_refine, tiles, source->key, error)))
                return false;
    }
    return true;
}

/* A coarse tile near a wall is possible only if the wall falls on a face of its cells. */
static bool suits_walls(const Tiles *tiles, TileKey key)
{
    const int cell = 1 << key.level;
    bool suits = true;
    for (int axis = 0; axis < min_int(tiles->dimensions, 3); axis++) {
        const int high = tiles->bounds.high[axis];
        suits &= high % cell == 0 || ((key.at[axis] + 1) * tiles->shape[axis] + 2) * cell <= high;
    }
    return suits;
}

static bool may_coarsen(const AmrPlan *plan, const Tiles *tiles, const TileMap *leaves, const TileMap *existing,
                        TileKey key)
{
    if (!existing || key.level >= tiles->levels || has(&plan->keep_refined, key) || !suits_walls(tiles, key))
        return false;
    for (int i = 0; i < 1 << tiles->dimensions; i++) {
        TileKey child = key_child(key, i);
        if (tiles_bring_within(tiles, &child) && !(has(leaves, child) && has(existing, child))) return false;
    }
    return true;
}

static bool add_children(TileMap *map, const Tiles *tiles, TileKey key, Error *error)
{
    for (int i = 0; i < 1 << tiles->dimensions; i++) {
        TileKey child = key_child(key, i);
        if (tiles_bring_within(tiles, &child) && !tile_map_put(map, child, 0, error)) return false;
    }
    return true;
}

bool amr_plan_adapt(AmrPlan *plan, const Tiles *tiles, TileMap *leaves, const TileMap *existing, bool *moved,
                    Error *error)
{
    TileMap *next = &plan->scratch;
    tile_map_clear(next);
    FOR_EACH_ENTRY (leaf, leaves) {
        TileKey holder = leaf->key;
        if (key_holder(leaves, &holder, tiles->levels) < 0 && !tile_map_put(next, leaf->key, 0, error)) return false;
    }
    tile_map_swap(leaves, next);
    if (!propagate_flags(plan, tiles, leaves, error)) return false;
    tile_map_clear(next);
    *moved = false;
    FOR_EACH_ENTRY (leaf, leaves) {
        const TileKey key = leaf->key, parent = key_parent(key);
        const bool splits = has(&plan->must_refine, key);
        const bool joins = !splits && (has(next, parent) || may_coarsen(plan, tiles, leaves, existing, parent));
        *moved |= splits || joins;
        if (!(splits ? add_children(next, tiles, key, error) : tile_map_put(next, joins ? parent : key, 0, error)))
            return false;
    }
    tile_map_swap(leaves, next);
    return true;
}

static bool add_ghosts_round(TileMap *ghosts, const Tiles *tiles, const TileMap *leaves, TileKey key, Error *error)
{
    FOR_EACH_NEIGHBOUR (n, tiles->dimensions) {
        TileKey other = key_beside(key, n);
        if (!tiles_bring_within(tiles, &other) || has(leaves, other)) continue;
        const bool is_held = has(leaves, key_parent(other));
        if ((is_held || key.level > 0) &&
            !tile_map_put(ghosts, key_as(other, is_held ? GHOST_OF_COARSER : GHOST_OF_FINER), 0, error))
            return false;
    }
    return true;
}

bool amr_plan_add_ghosts(AmrPlan *plan, const Tiles *tiles, TileMap *leaves, Error *error)
{
    TileMap *ghosts = &plan->scratch;
    tile_map_clear(ghosts);
    FOR_EACH_ENTRY (leaf, leaves)
        if (leaf->key.level > 0 && !add_ghosts_round(ghosts, tiles, leaves, leaf->key, error)) return false;
    FOR_EACH_ENTRY (leaf, leaves)
        if (leaf->key.level == 0 && has(ghosts, key_as(key_parent(leaf->key), GHOST_OF_FINER)) &&
            !add_ghosts_round(ghosts, tiles, leaves, leaf->key, error))
            return false;
    FOR_EACH_ENTRY (ghost, ghosts)
        if (!tile_map_put(leaves, ghost->key, 0, error)) return false;
    return true;
}
