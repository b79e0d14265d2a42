/* Control of lattice Boltzmann water, which can also condense inside the target and evaporate outside it. */
#pragma once

#include "sim/control/control.h"
#include "sim/lbm/water.h"

/* Before the water's step. */
bool control_water(Control *control, const ControlSettings *settings, Water *water, Error *error);
