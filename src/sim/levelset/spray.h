/* The level set's side of the exchanges with its spray: see sim/spray/spray.h. */
#pragma once

#include "sim/levelset/state.h"

/* Whether liquid that is too thin for φ flies on as drops. They take its shares of volume, so it needs `keep_volume`.
 */
static inline bool levelset_sheds_thin_water(const Scene *scene)
{
    return scene->spray.thin_water && scene->smoke.keep_volume;
}

/* Runs an exchange, in each step after φ and the dye are advected. It waits for the census of the step before, which
 * leaves the rest of that step in the device's queue. */
bool levelset_exchange_spray(LevelSet *liquid, Error *error);
