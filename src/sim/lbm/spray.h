/* Spray: drops and foam as particles (Thürey 2007, 10.3). They are few beside the cells, and live on the host. */
#pragma once

#include "sim/lbm/solver.h"

/* Moves, lands and emits particles. Call it between the two passes of a step. It acts once in TILE_UPDATE_INTERVAL
 * steps, and then waits for the device. */
bool spray_step(LbmSolver *lbm, int stamp, Error *error);
/* Returns the mass of all drops, in kg. */
double spray_mass(const Spray *spray);
/* Leaves the spray empty, and fit for use. */
void spray_release(Spray *spray, Compute *compute);

/* spray_motion.c. Advances the particles to the solver's time. */
void spray_advance(LbmSolver *lbm);
/* Gives the tile, and the cell in it, that hold a position. Returns false beyond the bounds. */
bool spray_locate(const LbmSolver *lbm, const float position[3], TileKey *key, int *cell);
