/* Keeping the finest level where the scene's parts act. */
#pragma once

#include "sim/lbm/water.h"

/* Adds them to the plan. An obstacle at rest is found by its cells instead, once there are any. */
bool pin_parts(Water *water, bool are_cells_known, Error *error);
