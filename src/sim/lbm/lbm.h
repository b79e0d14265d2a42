/* A free-surface liquid, by the lattice Boltzmann method (LBM) on sparse tiles, in 2D or 3D. A step runs:
 *
 *   1. the tile update, every few steps: allocation, refinement and the time step     tile_update.c
 *   2. the coarser AMR levels                                                         amr.c
 *   3. surface tension, and the pressure of enclosed air                              surface_tension.cl, air.c
 *   4. the first pass: streaming, boundary conditions, collision, mass exchange       stream.cl
 *   5. moving boundaries, spray, sources, and the sea's coupling                      moving_boundary.cl, sources.c
 *   6. the second pass: cell conversion                                               convert.cl
 *   7. advection of the dye                                                           advect_dye.cl
 *
 * The kernels are in kernels/sim/lbm; start with lattice.cl and tile.h. */
#pragma once

#include "sim/lbm/sources.h"

/* The caller owns the shapes and their scene, which must outlive the solver. */
LbmSolver *lbm_create(const Shapes *shapes, LbmOptions options, Error *error);

/* Moves the liquid onto the grid that the scene now asks for, and keeps its time, its step count and its totals. After
 * a refusal the solver goes on with the grid that it had. */
bool lbm_regrid(LbmSolver *lbm, Error *error);

void lbm_destroy(LbmSolver *lbm);
bool lbm_reset(LbmSolver *lbm, Error *error);

/* Writes or reads all that later steps depend on. Serialize the shapes first. */
void lbm_serialize(LbmSolver *lbm, Archive *archive);

/* The two halves of a step: phases 1 to 4, and 5 to 7. Rigid bodies move between the two. Neither lets the device's
 * queue run empty. */
bool lbm_begin_step(LbmSolver *lbm, Error *error);
bool lbm_end_step(LbmSolver *lbm, Error *error);
