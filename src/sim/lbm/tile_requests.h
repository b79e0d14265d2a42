/* Requests for tiles. Each request_ function adds to the solver's set `requested`, or sets its `at_budget`. */
#pragma once

#include "sim/lbm/solver.h"

bool request_shape(LbmSolver *lbm, Shape shape, Error *error);
bool request_sources(LbmSolver *lbm, Error *error);

/* Makes the requested tiles the ones that exist, and initialises the new ones with the first `fill_count` fills. */
bool apply_tile_requests(LbmSolver *lbm, int fill_count, Error *error);
/* Initialises the tiles that the last change added. */
bool initialise_new_tiles(LbmSolver *lbm, int fill_count, Error *error);

/* Returns false if a tile that the brush pours into, or toward, does not exist or is idle. */
bool tiles_cover_brush(const LbmSolver *lbm, const LbmBrush *brush);
