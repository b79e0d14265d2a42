/* Emitters, sinks, pumps and queued brushes: all that adds, removes or pushes liquid inside a shape. */
#pragma once

#include "sim/lbm/solver.h"

/* Queues a brush, in SI units, to act in the next step. It may lie anywhere, and the queue grows as needed. */
void lbm_add_brush(LbmSolver *lbm, LbmBrush brush);
/* Converts a brush's velocity from m/s. */
LbmBrush brush_in_lattice_units(const LbmSolver *lbm, LbmBrush brush);

/* Queues the pours that fill an emitter as it starts, and the trail of one that outruns its own liquid. Call it before
 * the tile update, which gives them their tiles. */
void sources_queue_fills(LbmSolver *lbm);
/* Applies all, between the two passes of a step, and empties the queue. */
void sources_apply(LbmSolver *lbm, int stamp);

/* Runs the kernels of emitters and sinks that start later. A reset must follow. */
void sources_warm_up(LbmSolver *lbm);

/* Frees the inlets, and forgets that any emitter has acted. */
void sources_reset(LbmSolver *lbm);
void sources_release(LbmSolver *lbm);
void sources_serialize(LbmSolver *lbm, Archive *archive);
