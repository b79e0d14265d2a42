/* The tiles to mesh where water has coarse levels: the fine ones, and stand-ins for the coarse water along the walls.
 */
#pragma once

#include "kernels/sim/surface/records.h"
#include "sim/lbm/tiles.h"

/* Makes `cover` a list that launches as `tiles` does, and frees its old one. Its last tile stands for all coarse water
 * that touches no wall. */
bool cover_make(Tiles *cover, const Tiles *tiles, Error *error);
void cover_free(Tiles *cover);

/* After neighbours_find. */
void cover_link(const Tiles *cover, const Tiles *tiles, Neighbours *neighbours);
