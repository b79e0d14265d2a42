/* `obstacle.return_after` for floating bodies. */
#pragma once

#include "sim/bodies/bodies.h"

/* Puts each body that has been away for long enough where the scene has it, at rest. Call it before each step. */
void bodies_relaunch(Bodies *bodies, const LbmSolver *lbm);
