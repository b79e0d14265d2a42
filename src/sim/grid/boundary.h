/* Boundary conditions: what the scene's walls mean for each field. */
#pragma once

#include "kernels/sim/grid/boundary.h"
#include "sim/grid/mac_grid.h"

BoundaryConditions boundary_conditions(const MacGrid *mac, Quantity quantity);

/* Fills the field's ghost cells, and the faces on walls. */
void boundary_apply(const MacGrid *mac, Quantity quantity, cl_mem field);

/* The range that a departure point is clamped to. It ends on the wall, or at the first ghost cell where fluid can come
 * in from beyond. */
SampleBounds boundary_sample_bounds(const MacGrid *mac, Quantity quantity, int channel);

/* Bit n is set if wall n is open, which means that its pressure is zero and its flow is free. */
int boundary_open_walls(const MacGrid *mac);
