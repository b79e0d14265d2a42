/* Which tiles of a list lie next to each other. */
#pragma once

#include "kernels/sim/surface/records.h"
#include "sim/lbm/tiles.h"

/* Fills one for each tile. */
void neighbours_find(const Tiles *tiles, Neighbours *neighbours);
