/* The pressure projection of a liquid; kernels/sim/levelset/projection.cl has the condition at the free surface. */
#pragma once

#include "sim/levelset/state.h"

/* Removes the velocity's divergence, starting from the last step's pressure. It then extrapolates the velocity into air
 * and solids, and fills its ghosts. With `accumulate`, the solution is added to the pressure. */
void levelset_project(LevelSet *liquid, int iterations, bool accumulate);
