/* The liquid's side of the exchanges with its spray: see sim/spray/spray.h. */
#pragma once

#include "sim/lbm/solver.h"

/* Call it between the two passes of a step. It runs an exchange after each tile update, unless the liquid is calm and
 * there are no particles. */
bool lbm_spray_step(LbmSolver *lbm, int stamp, Error *error);
/* Runs each kernel of an exchange, which spoils the liquid. */
bool lbm_spray_warm_up(LbmSolver *lbm, Error *error);

/* Requests tiles for drops that have come down on dry ground, and need a cell to take their mass. */
bool lbm_spray_request_tiles(LbmSolver *lbm, Error *error);
