/* The AMR plan: chooses the refinement level of each part of the domain. It works on tile keys alone, with no
 * device. */
#pragma once

#include "sim/lbm/tiles.h"

/* The refinement flags, as sets of keys of coarse tiles. All zeros is an empty plan. */
typedef struct {
    TileMap must_refine;  /* tiles that are split into their children, if they exist */
    TileMap keep_refined; /* tiles that may not be made by coarsening: a wider set, for hysteresis */
    TileMap scratch;
    int extra_margin; /* cells */
} AmrPlan;

void amr_plan_begin(AmrPlan *plan);
/* Widens the margins of the flags that follow, if the surface may move further than usual until the next plan. */
void amr_plan_expect_travel(AmrPlan *plan, double cells);
void amr_plan_free(AmrPlan *plan);

/* Flags the cells from `low` up to but not including `high`, and a margin round them, for the finest level. */
bool amr_plan_flag_cells(AmrPlan *plan, const Tiles *tiles, const int low[3], const int high[3], Error *error);
/* Keeps this tile of the finest level from being coarsened. */
bool amr_plan_keep_fine(AmrPlan *plan, TileKey key, Error *error);

/* Refines or coarsens each of `leaves` by at most one level, so that neighbours differ by one level at most (2:1
 * balance). Only tiles in `existing` are coarsened, and none if that is NULL. Leaves that lie within a coarser leaf
 * are removed. */
bool amr_plan_adapt(AmrPlan *plan, const Tiles *tiles, TileMap *leaves, const TileMap *existing, bool *moved,
                    Error *error);

/* Adds the ghost tiles that the leaves read across the borders between levels. */
bool amr_plan_add_ghosts(AmrPlan *plan, const Tiles *tiles, TileMap *leaves, Error *error);
