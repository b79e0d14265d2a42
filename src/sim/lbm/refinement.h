/* Refinement flags for the scene's parts: emitters, sinks, pumps, obstacles and controls need the finest level. */
#pragma once

#include "sim/lbm/solver.h"

/* Adds the flags to the plan. Once cells exist, an obstacle at rest is flagged by its solid cells instead. */
bool refinement_flag_parts(LbmSolver *lbm, bool are_cells_known, Error *error);
