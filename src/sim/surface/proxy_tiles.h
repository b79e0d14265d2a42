/* The tiles to mesh when water has coarse levels: its fine tiles, and fine proxies for the coarse water along the
 * walls, where the mesh must close. */
#pragma once

#include "kernels/sim/surface/records.h"
#include "sim/lbm/tiles.h"

/* Makes `proxies` a list that kernels launch over as they do over `tiles`, and frees its old one. Its last tile stands
 * for all coarse water that touches no wall. */
bool proxy_tiles_make(Tiles *proxies, const Tiles *tiles, Error *error);
void proxy_tiles_free(Tiles *proxies);

/* After tile_neighbours_find: points each missing neighbour that lies in coarse water at the last tile. */
void proxy_tiles_link(const Tiles *proxies, const Tiles *tiles, TileNeighbours *neighbours);
