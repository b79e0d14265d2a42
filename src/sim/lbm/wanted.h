/* The tiles that shapes, sources and drops ask for. Each want_ adds to Water.wanted, or sets Water.at_budget. */
#pragma once

#include "sim/lbm/water.h"

bool want_shape(Water *water, Shape shape, Error *error);
bool want_sources(Water *water, Error *error);
bool want_landings(Water *water, Error *error);

/* False if a tile that the shape touches does not exist. */
bool tiles_cover_shape(const Water *water, Shape shape);
