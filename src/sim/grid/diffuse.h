/* Implicit viscosity and heat conduction; kernels/sim/grid/diffuse.cl has the equation. Each does nothing if the
 * scene's coefficient is 0. */
#pragma once

#include "sim/grid/mac_grid.h"

/* `phi` is a liquid's level set with its ghosts filled, or NULL for a gas. No momentum passes into the air. */
void diffuse_velocity(MacGrid *mac, cl_mem phi);
void diffuse_temperature(MacGrid *mac, cl_mem temperature);
