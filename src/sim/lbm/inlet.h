/* The cells through which an emitter's flow enters: see kernels/sim/lbm/inlet.h. */
#pragma once

#include "sim/lbm/solver.h"

/* Finds the inlet anew if the emitter, or an obstacle that it touches, has changed. The brush must have a velocity.
 * Returns false if it lies outside the walls. */
bool inlet_update(Inlet *inlet, const LbmSolver *lbm, const LbmBrush *brush);
