/* The tiles to mesh when water has coarse levels: its fine tiles, and fine proxies for the coarse water along the
 * walls, where the mesh must close. */
#pragma once

#include "kernels/sim/surface/records.h"
#include "sim/lbm/tiles.h"

/* All zeros is a valid start. */
typedef struct {
    /* Kernels launch over these as they do over the solver's. The list is on the device only, and its last tile stands
     * for all coarse water that touches no wall. */
    Tiles tiles;
    cl_mem merged, proxies;
    int room; /* of either buffer */
} ProxyTiles;

bool proxy_tiles_update(ProxyTiles *proxies, const Tiles *tiles, Error *error);
void proxy_tiles_release(ProxyTiles *proxies, Compute *compute);
