/* A liquid on a MAC grid, whose free surface is the zero contour of a level set φ (Foster and Fedkiw 2001; Fortin 2011,
 * section 3.2). The air is not simulated. */
#pragma once

#include "sim/levelset/state.h"

/* Refuses a grid that the device cannot hold. The shapes and their scene must outlive the solver. */
LevelSet *levelset_create(const Shapes *shapes, Error *error);
void levelset_destroy(LevelSet *liquid);

/* Goes back to the scene's starting state. */
void levelset_reset(LevelSet *liquid);

/* Resamples the liquid onto the grid that the scene asks for by now. A refusal leaves it as it was. */
bool levelset_regrid(LevelSet *liquid, Error *error);

/* Writes or reads all that later steps depend on. The shapes must come first. */
void levelset_serialize(LevelSet *liquid, Archive *archive);

/* A step is these two halves. Strokes, drops and other outside forces go between them. Neither waits for the device. */
bool levelset_begin_step(LevelSet *liquid, Error *error);
void levelset_end_step(LevelSet *liquid);

/* Adds liquid. `dye` is used only if the liquid has dye already. */
void levelset_pour(LevelSet *liquid, Shape shape, const float velocity[3], const float dye[3]);

/* In m/s, or NaN if the liquid has blown up. Waits for the device. */
double levelset_max_speed(const LevelSet *liquid);
void levelset_flag_faults(const LevelSet *liquid, cl_mem faults);

/* In m³, and in 2D for a metre of depth. Waits for the device. */
double levelset_volume(LevelSet *liquid);
/* The same, with what is on account: drops too small to be seen, and corrections that are still due. */
double levelset_kept_volume(LevelSet *liquid);

SprayPoints levelset_spray(const LevelSet *liquid);
