/* Conservative remapping of the liquid from the cells of one grid to those of another. */
#pragma once

#include "sim/lbm/host_cells.h"

/* Fills the cells of `to`, which must be dry. Volume is conserved wherever the two grids agree on what is solid. */
bool resample_liquid(HostCells *to, HostCells *from, Error *error);
