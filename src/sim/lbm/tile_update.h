/* The tile update. Every few steps the host allocates and frees tiles, refines and coarsens, balances the load, and
 * chooses the time step. It acts on what the device measured some steps before (tile_report.h), so it does not leave
 * the device idle. Both happen at fixed step numbers, so no result depends on when a read arrives. */
#pragma once

#include "sim/lbm/solver.h"

/* Call it at the start of each step. Between updates it only adds the tiles that a queued brush pours into. */
bool tile_update_step(LbmSolver *lbm, Error *error);

/* Allocates the tiles of the initial fills, with the liquid in them. */
bool tile_update_start(LbmSolver *lbm, const LbmBrush *fills, int count, Error *error);

/* Allocates dry tiles for these shapes and for the emitters, in a solver that has none yet. Refuses if not all fit. */
bool tile_update_make_room(LbmSolver *lbm, const Shape *shapes, int count, Error *error);

/* Runs each kernel of a tile update, so that all are compiled. Reset the solver afterwards. */
bool tile_update_warm_up(LbmSolver *lbm, Error *error);
