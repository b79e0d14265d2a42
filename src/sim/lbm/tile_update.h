/* The tile update. Every few steps the host reads the tiles' tallies, allocates and frees tiles, refines and
 * coarsens, balances the load, and chooses the time step. */
#pragma once

#include "sim/lbm/solver.h"

bool tile_update(LbmSolver *lbm, Error *error);

/* Allocates the tiles of the initial fills, with the liquid in them. */
bool tile_update_start(LbmSolver *lbm, const LbmBrush *fills, int count, Error *error);

/* Allocates dry tiles for these shapes and for the emitters, in a solver that has none yet. Refuses if not all fit. */
bool tile_update_make_room(LbmSolver *lbm, const Shape *shapes, int count, Error *error);

/* Runs each kernel of a tile update, so that all are compiled. Reset the solver afterwards. */
bool tile_update_warm_up(LbmSolver *lbm, Error *error);
