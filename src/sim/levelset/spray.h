/* The level set's side of the exchanges with its spray: see sim/spray/spray.h. */
#pragma once

#include "sim/levelset/state.h"

/* Runs an exchange, in each step after φ and the dye are advected. It waits for the census of the step before, which
 * leaves the rest of that step in the device's queue. */
bool levelset_exchange_spray(LevelSet *liquid, Error *error);
