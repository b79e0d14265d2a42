/* Advection; kernels/sim/grid/advect.cl has the equations of the schemes. */
#pragma once

#include "sim/grid/mac_grid.h"

/* Finds the displacements that the functions below follow, unless those of the last call still hold. They last until
 * the next projection. The velocity's ghosts must be filled. */
void advect_backtrace(MacGrid *mac, Advection scheme);

/* Each needs its field's ghosts, and leaves them stale. A scalar also decays at `fade_rate`, in 1/s. */
void advect_velocity(MacGrid *mac);
void advect_scalar(MacGrid *mac, Quantity quantity, cl_mem field, double fade_rate);
void advect_dye(MacGrid *mac);

/* For a grid with obstacles: replaces the values in `to` that advection took through a wall. */
void advect_near_solids(MacGrid *mac, Quantity quantity, const float retained[3], cl_mem to, cl_mem from);
