/* Chooses each region's level. This knows keys alone, and touches no device. */
#pragma once

#include "sim/lbm/tiles.h"

/* Keys of coarse tiles that cannot be. All zeros is empty. */
typedef struct {
    TileMap musts, stays; /* these are refined; those are left so. The gap between them keeps tiles from flickering */
    TileMap leaves;       /* room to work in */
} Plan;

void plan_begin(Plan *plan);
void plan_free(Plan *plan);

/* Keeps these cells, and a margin round them, on the finest level. `high` lies beyond them. */
bool plan_pin(Plan *plan, const Tiles *tiles, const int low[3], const int high[3], Error *error);
/* Keeps this tile of the finest level from being coarsened. */
bool plan_keep(Plan *plan, TileKey key, Error *error);

/* Moves each of `leaves` by at most one level. Only those in `existing` are coarsened, and none if that is NULL. Fine
 * ones that a coarse one holds are dropped. Neighbours then differ by one level at most. */
bool plan_move(Plan *plan, const Tiles *tiles, TileMap *leaves, const TileMap *existing, bool *moved, Error *error);

/* Adds the ghosts that the leaves read across the borders of levels. */
bool plan_add_ghosts(Plan *plan, const Tiles *tiles, TileMap *leaves, Error *error);
