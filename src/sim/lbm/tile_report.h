/* What the device tells the host of the tiles: the measures for a tile update, which are read REPORT_LAG steps after
 * they are taken, and the totals of the tallies, which are read only on request. */
#pragma once

#include "kernels/sim/lbm/tile_list.h"
#include "sim/lbm/solver.h"

/* Measures the tiles, closes the idle ones that are not needed, and starts the read. Only ranks wait in it. */
bool tile_report_start(LbmSolver *lbm, Error *error);
/* Waits for that read only, and gives a measure for each tile of each level. NULL if there are no tiles, or the
 * device has failed. */
const TileMeasure *tile_report_read(Tiles *tiles);
/* Must precede each change of the list. Drops any report, opens the idle tiles, and moves the tallies to the totals. */
void tile_report_end(Tiles *tiles);

/* Gives the tallies that accumulate, summed over all steps, tiles and ranks. Waits for the device. */
void tile_report_totals(Tiles *tiles, double sums[TOTALS]);

/* Call the first before the list is read from a checkpoint, and the second after the tiles are written or read. */
void tile_report_forget(Tiles *tiles);
void tile_report_serialize(LbmSolver *lbm, Archive *archive);

/* Runs the kernels that only some changes of the list need. */
void tile_report_warm_up(Tiles *tiles);
