/* One smoke solver goes on with another's fluid. */
#pragma once

#include "sim/smoke/state.h"

/* Resamples the velocity and the dye of `from`, stretched over the domain of `smoke`. Paint's K/S is no colour, so dye
 * and paint do not become one another: between them, only the flow is kept. */
void smoke_take_over(Smoke *smoke, const Smoke *from);
