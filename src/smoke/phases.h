/* The phases of a smoke step. */
#pragma once

#include "kernels/smoke/walls.h"
#include "smoke/smoke.h"

typedef enum { QUANTITY_VELOCITY, QUANTITY_HEAT, QUANTITY_DYE, QUANTITY_PLAIN } Quantity;

/* walls.c. QUANTITY_PLAIN is one plane on the velocity's grid that walls only mirror. */
WallRules walls_rules(const Smoke *smoke, Quantity quantity);
Reach walls_reach(const Smoke *smoke, Quantity quantity, int channel);
void walls_apply(const Smoke *smoke, Quantity quantity, cl_mem field);
bool wall_is_open(const Scene *scene, int wall);

/* advect.c. Each needs its field's ghosts, and leaves them stale. */
void advect_trace(Smoke *smoke, Advection scheme);
void advect_velocity(Smoke *smoke);
void advect_heat(Smoke *smoke);
void advect_dye(Smoke *smoke);

/* diffuse.c */
void diffuse_velocity(Smoke *smoke);
void diffuse_heat(Smoke *smoke);

/* paint.c */
void paint_fills(Smoke *smoke, bool of_outline);
void paint_sources(Smoke *smoke, Quantity quantity);

/* pressure.c */
double pressure_planes(int dimensions);
void pressure_create(Smoke *smoke);
/* Clears the levels, and weighs their faces anew. */
void pressure_reset(Smoke *smoke);
void pressure_destroy(Smoke *smoke);
/* Pushes the velocity by half of the last step's pressure. */
void pressure_push_half(Smoke *smoke);
/* Removes divergence and fills the velocity's ghosts. With `remember`, what it took adds to the pressure. */
void pressure_project(Smoke *smoke, int cycles, bool remember);
