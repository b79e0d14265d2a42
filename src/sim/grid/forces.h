/* Body forces, and the greatest speed of the flow. */
#pragma once

#include "sim/grid/mac_grid.h"

/* What one step adds to the velocity, besides the scene's drag. */
typedef struct {
    Triple gravity;     /* m/s */
    Triple buoyancy;    /* m/s for each kelvin above ambient */
    cl_mem temperature; /* may be NULL if there is no buoyancy */
} BodyForces;

void forces_apply(MacGrid *mac, BodyForces forces);

/* In m/s, or NaN if the flow or the solver's own plane `scalar` has blown up. Waits for the device. */
double mac_grid_max_speed(const MacGrid *mac, cl_mem scalar);
/* The same test for a blow-up, left on the device: see FluidType.flag_faults. */
void mac_grid_flag_faults(const MacGrid *mac, cl_mem scalar, cl_mem faults);
