/* Which tiles of a list lie next to each other. */
#pragma once

#include "kernels/surface/records.h"
#include "water/tiles.h"

/* Fills one for each tile. */
void neighbours_find(const Tiles *tiles, Neighbours *neighbours);
