/* The first pass of a step: streaming and collision. */
#pragma once

#include "sim/lbm/solver.h"

/* Writes one level's next moments and pending states, after a halo exchange. The caller swaps the moments. */
void lbm_stream(LbmSolver *lbm, int level);
