/* Control of a fluid on a MAC grid. */
#pragma once

#include "sim/control/control.h"
#include "sim/grid/mac_grid.h"

/* Between the two halves of the solver's step. `phi` is the level set that bounds the fluid, or NULL for a gas. */
bool control_grid(Control *control, const ControlSettings *settings, MacGrid *mac, cl_mem phi, Error *error);
