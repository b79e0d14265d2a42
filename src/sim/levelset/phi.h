/* The level set φ: editing, advection, reinitialisation and volume; kernels/sim/levelset/phi.cl has the equations.
 *
 * Advection and reinitialisation do not conserve volume. So the device keeps a target volume, which only sources, sinks
 * and open walls change, and with `keep_volume` each step moves the surface toward it. */
#pragma once

#include "sim/levelset/state.h"

typedef enum { COMBINE_DIFFERENCE = -1, COMBINE_UNION = 1 } Combination;

/* Finds the apertures and the open fractions again if the obstacles have changed. */
void phi_place_obstacles(LevelSet *liquid);

/* Makes the scene's fills the whole liquid, and their volume the target. Fills the ghosts. */
void phi_reset(LevelSet *liquid);

/* The volume that is added or removed between these two calls changes the target. The second fills the ghosts. */
void phi_begin_edit(LevelSet *liquid);
void phi_end_edit(LevelSet *liquid);
void phi_combine(LevelSet *liquid, Shape shape, Combination combination);
/* Adds the fills in the shape of the camera's outline, or all others. */
void phi_add_fills(LevelSet *liquid, bool of_outline);

/* After advect_backtrace: advects and reinitialises φ, corrects its volume, and fills its ghosts. */
void phi_advect(LevelSet *liquid);

/* Copies dye one cell further from the liquid into the air. */
void phi_extrapolate_dye(LevelSet *liquid);

/* Volumes are in m³, and in 2D for a metre of depth. Reading one waits for the device. */
double phi_measure_volume(LevelSet *liquid);
double phi_target_volume(const LevelSet *liquid);
void phi_set_target_volume(LevelSet *liquid, double volume);
