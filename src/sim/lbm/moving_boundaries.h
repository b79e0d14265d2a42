/* Moving boundaries: the host's side of obstacles that move through the liquid. It keeps each one's mass balance,
 * and collects the force of the momentum exchange. See kernels/sim/lbm/moving_boundary.cl. */
#pragma once

#include "sim/lbm/solver.h"

/* Moves the obstacles' solid cells. Call it between the two passes of a step. */
void moving_boundaries_move(LbmSolver *lbm, int stamp);
/* Brings the mass balances and the forces up to date. If any obstacle has moved, this waits for the device; with a
 * rigid body, only until the last move is done. */
void moving_boundaries_collect(LbmSolver *lbm);
/* Returns the sum of the mass balances in kg, up to date. It changes no state, so asking does not alter the flow. */
double moving_boundaries_mass(const LbmSolver *lbm);
/* Clears all state, for a solver whose cells have all been initialised anew. */
void moving_boundaries_reset(LbmSolver *lbm);
void moving_boundaries_release(LbmSolver *lbm);
void moving_boundaries_serialize(LbmSolver *lbm, Archive *archive);
