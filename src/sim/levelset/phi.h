/* The level set φ: editing, advection and reinitialisation; kernels/sim/levelset/phi.cl has the equations. */
#pragma once

#include "kernels/sim/levelset/phi.h"
#include "sim/levelset/state.h"

/* Finds the apertures and the open fractions again if the obstacles have changed. */
void phi_place_obstacles(LevelSet *liquid);

/* Makes the scene's fills the whole liquid, and their volume the target. Fills the ghosts. */
void phi_reset(LevelSet *liquid);

/* None of these three fills the ghosts. */
void phi_combine(LevelSet *liquid, Shape shape, Trail trail, Combination combination);
/* `shape` is a wider form of the `given` one, but reaches through no wall that the given one only touches. */
void phi_combine_widened(LevelSet *liquid, Shape shape, Shape given, Trail trail, Combination combination);
/* Adds the fills in the shape of the camera's outline, or all others. */
void phi_add_fills(LevelSet *liquid, bool of_outline);

/* After advect_backtrace: advects and reinitialises φ, and calls volume_restore. */
void phi_advect(LevelSet *liquid);

/* Copies dye one cell further from the liquid into the air. */
void phi_extrapolate_dye(LevelSet *liquid);
