/* A liquid on the grid solver, after Fortin 2011: its surface is where a level passes zero. */
#pragma once

#include "sim/grid/smoke.h"

/* After smoke_create or smoke_reset, for a scene with [levelset]. */
void levelset_reset(Smoke *smoke);

/* In place of the smoke's own. Pushes and drops go between the two halves of a step. */
bool levelset_regrid(Smoke *smoke, Error *error);
void levelset_begin_step(Smoke *smoke);
void levelset_end_step(Smoke *smoke);

/* Adds liquid. Its colour counts only if the scene has some. */
void levelset_pour(Smoke *smoke, Shape shape, const float velocity[3], const float dye[3]);

/* In m³, in 2D for a metre of depth: summed from the cells. Waits for the device. */
double levelset_volume(Smoke *smoke);
