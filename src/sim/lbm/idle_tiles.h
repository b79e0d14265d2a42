/* Freeing tiles without waiting for the device.
 *
 * A tile update sees the liquid as it was some steps before, so a tile that looks empty may hold some by then. It only
 * marks such a tile as idle. If the next measurement finds that still no tile needs it, the device closes it at once:
 * kernels skip it, and its neighbours see a sentinel tile in its place. Nothing can enter it from then on, so the next
 * tile update, which draws the same conclusion from the same measures, frees it and loses no mass. */
#pragma once

#include "sim/lbm/solver.h"

/* Of the tiles that are not requested, those that were idle stay so, to be freed. The others become the idle ones,
 * and are requested. */
bool idle_tiles_renew(LbmSolver *lbm, Error *error);
/* The requested tiles cease to be idle. */
bool idle_tiles_wake(LbmSolver *lbm, Error *error);

/* `measures` holds a TileMeasure for each tile. The list must not change until the tiles are opened again. */
bool idle_tiles_close(LbmSolver *lbm, cl_mem measures, Error *error);
void idle_tiles_open(Tiles *tiles);

void idle_tiles_serialize(Tiles *tiles, Archive *archive);
