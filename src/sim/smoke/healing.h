/* Emitters with `heals`: together they draw one pattern, to which all the dye of 2D smoke returns. */
#pragma once

#include "sim/smoke/state.h"

/* Call it after the dye has been advected. At the start it sets the dye to the pattern. */
void healing_restore_dye(Smoke *smoke);
/* Brings the flow to rest where it is slower than the emitters' `calm`. Call it before the projection. */
void healing_settle_flow(Smoke *smoke);
