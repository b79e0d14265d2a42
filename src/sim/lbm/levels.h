/* Deep water on coarser levels (Thürey 2007, 7). Each has cells and steps twice as long as the one below. */
#pragma once

#include "sim/lbm/water.h"

/* Before the finest level streams: steps the coarser ones that are due, and fills all ghosts. */
void levels_step(Water *water);

/* At a survey, once `wanted` has the fine tiles and the plan has its pins: moves tiles between levels, and makes
 * `wanted` the ones that exist. */
bool levels_adapt(Water *water, Error *error);

/* Adds to `wanted` all tiles that exist but the finest, for a change of tiles that leaves the levels alone. */
bool levels_keep(Water *water, Error *error);

/* For the start: turns those of `wanted` that lie deep in a fill into coarse ones. */
bool levels_plan_start(Water *water, Error *error);

/* Brings all water to the finest level. */
bool levels_flatten(Water *water, Error *error);
