/* The liquid that emitters add. One with a velocity gives its speed times its cross-section, however the grid resolves
 * it: see kernels/sim/levelset/inflow.cl. Its own volume at the start, and the air that it sweeps while it outruns its
 * own liquid, come on top. */
#pragma once

#include "sim/levelset/state.h"

/* Keeps the emitters full, and fills their trails. Does not fill the ghosts. */
void emitters_fill(LevelSet *liquid);

/* Counts one step's flow, and sets `sources`. It needs the components that volume_restore has left. */
void emitters_meter(LevelSet *liquid);
