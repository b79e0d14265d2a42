/* Every few steps the host looks at the water, adds and frees tiles, and chooses the time step. */
#pragma once

#include "sim/lbm/water.h"

bool survey_water(Water *water, Error *error);

/* Makes the tiles of the scene's fills, with the water in them. */
bool survey_start(Water *water, const WaterBrush *fills, int count, Error *error);

/* Makes dry tiles for these shapes and for the sources, in water that has none yet. Refuses if not all fit. */
bool survey_make_room(Water *water, const Shape *shapes, int count, Error *error);

/* Runs each kernel of a survey, whether it is needed now or not. Reset the water afterwards. */
bool tile_update_warm_up(Water *water, Error *error);

/* Makes `wanted` the tiles that exist, and starts the new ones with so many of the fills. */
bool survey_change_tiles(Water *water, int fill_count, Error *error);
