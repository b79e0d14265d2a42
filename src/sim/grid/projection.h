/* The parts of the pressure projection that do not depend on the fluid. Each solver builds its own matrix and subtracts
 * its own gradient; kernels/sim/grid/poisson.cl has the equation. */
#pragma once

#include "sim/grid/mac_grid.h"

enum { STARTING_ITERATIONS = 20 }; /* for a projection that has no earlier pressure to start from */

/* Fills the velocity's ghosts, and makes its divergence the right-hand side of the Poisson equation. `source_scale`
 * times the plane `source` is the outflow, in m/s, that a cell is to keep; with a scale of 0, `source` may be NULL. */
void projection_set_divergence(MacGrid *mac, cl_mem source, float source_scale);

/* Leaves the pressure's increment in `scratch`, and returns the offset of its plane there, in floats. */
int projection_solve(MacGrid *mac, int iterations);

/* The bound on the stored pressure, in its unit of m/s. It is infinite until an obstacle moves. */
float projection_pressure_limit(const MacGrid *mac);
