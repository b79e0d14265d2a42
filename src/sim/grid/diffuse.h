/* Implicit viscosity and heat conduction; kernels/sim/grid/diffuse.cl has the equation. Each does nothing if the
 * scene's coefficient is 0. */
#pragma once

#include "sim/grid/mac_grid.h"

void diffuse_velocity(MacGrid *mac);
void diffuse_temperature(MacGrid *mac, cl_mem temperature);
