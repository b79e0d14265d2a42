/* Moving boundaries: the host's side of obstacles that move through the liquid. It keeps each one's mass balance, from
 * sums that it reads some steps late. See kernels/sim/lbm/moving_boundary.cl. */
#pragma once

#include "sim/lbm/mass_balance.h"

/* Moves the obstacles' solid cells. Call it between the two passes of a step. */
void moving_boundaries_move(LbmSolver *lbm, int stamp);
/* Readies the buffers `sums` and `floating` for the rigid bodies' kernel. Ranks merge their sums, which waits for the
 * device. That kernel must then clear the sums on all ranks but the root. */
void moving_boundaries_share_forces(LbmSolver *lbm);
/* Returns the sum of the mass balances, up to date. It waits for the device, but does not alter the flow. */
BalanceParts moving_boundaries_mass(LbmSolver *lbm);
/* Clears all state, for a solver whose cells have all been initialised anew. */
void moving_boundaries_reset(LbmSolver *lbm);
void moving_boundaries_release(LbmSolver *lbm);
void moving_boundaries_serialize(LbmSolver *lbm, Archive *archive);
