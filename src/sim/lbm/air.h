/* With `water.air`, each enclosed pocket of air has a pressure. Every rank labels the whole domain. Without the key
 * these do nothing. */
#pragma once

#include "sim/lbm/solver.h"

/* Call these before and after the first pass of a step. The first follows surface tension. */
bool air_impose_pressure(LbmSolver *lbm, Error *error);
void air_follow_surface(LbmSolver *lbm);

void air_serialize(LbmSolver *lbm, Archive *archive);
/* Leaves the air fit for a new start. */
void air_release(Air *air, Compute *compute);
