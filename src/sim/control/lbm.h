/* Control of lattice Boltzmann water, which can also condense inside the target and evaporate outside it. */
#pragma once

#include "sim/control/control.h"
#include "sim/lbm/lbm.h"

/* Before the water's step. */
bool control_lbm(Control *control, const ControlSettings *settings, LbmSolver *lbm, Error *error);
