/* Which tiles of a list lie next to each other. */
#pragma once

#include "kernels/sim/surface/records.h"
#include "sim/lbm/tiles.h"

/* Fills one entry for each tile. The list must be sorted by corner. */
void tile_neighbours_find(const Tiles *tiles, TileNeighbours *neighbours);
