/* The surface of a level set. */
#pragma once

#include "sim/levelset/state.h"
#include "sim/surface/surface.h"

/* The surface is valid until the liquid is regridded or destroyed. */
Surface *levelset_surface_create(const LevelSet *liquid, Error *error);
