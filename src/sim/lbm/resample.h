/* Takes water from the cells of one grid to those of another. */
#pragma once

#include "sim/lbm/host_cells.h"

/* Fills the dry parcels `to`. Volume is kept wherever the two grids agree on what is solid. */
bool resample_water(HostCells *to, HostCells *from, Error *error);
