/* Changing the set of tiles: allocating and freeing pool slots, and linking each tile to its neighbours. */
#pragma once

#include "sim/lbm/tiles.h"

void tiles_open(Tiles *tiles, Compute *compute, int dimensions, Bounds bounds, TileLayout layout, int levels,
                double budget_bytes);
void tiles_close(Tiles *tiles);

/* Gives the sentinel tile of this key a slot, unless it has one. A new one is listed in `fresh`. */
bool tiles_need_sentinel(Tiles *tiles, TileKey key, Error *error);
/* Gives the slot of the sentinel tile that stands for a missing tile, and makes it likewise if need be. */
bool tiles_find_sentinel(Tiles *tiles, TileKey missing, int *slot, Error *error);

/* Returns how many tiles the budget and the device allow. */
int tiles_limit(const Tiles *tiles);

/* Makes the tiles in `requested` the ones that exist. The caller then initialises those in `fresh`. If the budget does
 * not hold them all, some new ones are left out, and `*all_fit` becomes false. */
bool tiles_change(Tiles *tiles, const TileMap *requested, bool *all_fit, Error *error);

/* Links the tiles and uploads their list, after a change of the list or of its owners. It may add sentinel tiles to
 * `fresh`. */
bool tiles_link(Tiles *tiles, Error *error);

/* Frees the slots of the tiles in `before` that have been removed, and sets `before` to NULL. */
void tiles_release_removed(Tiles *tiles);
