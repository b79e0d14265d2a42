/* What each moving obstacle owes the liquid, and how that is returned: see kernels/sim/lbm/mass_balance.cl. */
#pragma once

#include "kernels/sim/lbm/moving_boundary.h"
#include "sim/lbm/solver.h"

/* Audits all obstacles that have moved, and starts the read. Call it between the two passes of a step. */
void mass_balance_audit(LbmSolver *lbm);
/* Acts on that audit. Each `mass_balance` must by then be that of the same moment. */
void mass_balance_settle(LbmSolver *lbm);
/* Sets the fields by which the obstacle's kernel returns what it owes. */
void mass_balance_instruct(const LbmSolver *lbm, MovingBoundary *boundary);
/* Returns the box in which the obstacle has covered liquid, and which must keep its tiles; or NULL if it has none. */
const Shape *mass_balance_covered_box(const LbmSolver *lbm, int obstacle);

/* The sum of all balances, in its three parts. In kg. */
typedef struct {
    double cut;     /* liquid in the cells that the obstacles cut, beyond what the lattice has there */
    double held;    /* owed by obstacles that move freely through the liquid */
    double trapped; /* owed by those that have sealed liquid in, or covered it */
} BalanceParts;

/* `pending` is each obstacle's mass in cells that is not yet in its `mass_balance`. Waits for the device. */
BalanceParts mass_balance_parts(LbmSolver *lbm, const double *pending);

/* Runs the kernel, which a first step does not. */
void mass_balance_warm_up(LbmSolver *lbm);
void mass_balance_release(LbmSolver *lbm);
void mass_balance_serialize(LbmSolver *lbm, Archive *archive);
