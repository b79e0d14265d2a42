/* The solver for ink, smoke and fire: an incompressible gas that fills a MAC grid (Stam 1999; Fedkiw, Stam and Jensen
 * 2001), with temperature, fuel, buoyancy and vorticity confinement. */
#pragma once

#include "sim/smoke/state.h"

/* Refuses a grid that the device cannot hold. The shapes and their scene must outlive the solver. */
Smoke *smoke_create(const Shapes *shapes, Error *error);
void smoke_destroy(Smoke *smoke);

/* Goes back to the scene's starting state. */
void smoke_reset(Smoke *smoke);

/* Resamples the fluid onto the grids that the scene asks for by now. A refusal leaves it as it was. */
bool smoke_regrid(Smoke *smoke, Error *error);

/* Writes or reads all that later steps depend on. The shapes must come first. */
void smoke_serialize(Smoke *smoke, Archive *archive);

/* A step is these two halves. Strokes and other outside forces go between them. Neither waits for the device. */
void smoke_begin_step(Smoke *smoke);
void smoke_end_step(Smoke *smoke);

/* In m/s, or NaN if the fluid has blown up. Waits for the device. */
double smoke_max_speed(const Smoke *smoke);
void smoke_flag_faults(const Smoke *smoke, cl_mem faults);
