/* Adaptive mesh refinement (AMR): deep liquid runs on coarser levels (Thürey 2007, ch. 7). Each level's cells and
 * time steps are twice as long as those of the next finer one. The transfers are in kernels/sim/lbm/amr.cl. */
#pragma once

#include "sim/lbm/solver.h"

/* Steps the coarser levels that are due, and fills all ghost tiles. Call it before the finest level streams. */
void amr_step(LbmSolver *lbm);

/* Refines and coarsens tiles, and allocates the requested ones. Call it in a tile update, once the fine tiles have
 * been requested and the plan has its refinement flags. */
bool amr_adapt(LbmSolver *lbm, Error *error);

/* Requests all tiles that exist, for a tile update that leaves the levels as they are. It withdraws the requests for
 * fine tiles that lie within a coarse one. */
bool amr_keep_levels(LbmSolver *lbm, Error *error);

/* At the start, replaces the requested tiles that lie deep in a fill by coarse ones. */
bool amr_start(LbmSolver *lbm, Error *error);

/* Refines all liquid to the finest level. */
bool amr_flatten(LbmSolver *lbm, Error *error);
