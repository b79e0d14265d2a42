/* The pressure projection of a gas. It is incremental: a step first applies the last step's pressure, and then solves
 * only for the change. */
#pragma once

#include "sim/smoke/state.h"

/* Builds the apertures and the matrix again if the obstacles have changed. */
void smoke_place_obstacles(Smoke *smoke);

/* Subtracts half of the gradient of the last step's pressure from the velocity. */
void smoke_apply_half_pressure(Smoke *smoke);

/* Removes the velocity's divergence, and fills its ghosts. With `accumulate`, the solution is added to the pressure. */
void smoke_project(Smoke *smoke, int iterations, bool accumulate);
