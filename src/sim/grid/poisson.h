/* The Poisson solver: conjugate gradients, preconditioned by a multigrid V-cycle. The equations are in poisson.cl,
 * conjugate_gradients.cl and multigrid.cl of kernels/sim/grid. The number of iterations is fixed, so that nothing is
 * read back within a step. */
#pragma once

#include "core/compute/grid.h"
#include "kernels/sim/grid/poisson.h"

enum { MAX_MULTIGRID_LEVELS = 31 }; /* enough to halve any int down to 2 */

typedef struct {
    Compute *compute;
    Program *kernels;
    Grid grids[MAX_MULTIGRID_LEVELS]; /* from the finest; their origins count from the start of `levels` */
    int level_count;
    cl_mem levels;      /* the PLANE_ planes of every level */
    cl_mem level_grids; /* the device's copy of `grids` */
    cl_mem sums;        /* the SUM_ slots */
} PoissonSolver;

/* About how much memory all levels take, as a multiple of the finest. */
double poisson_levels_factor(int dimensions);

/* Each level gets `planes` planes. */
void poisson_init(PoissonSolver *solver, Compute *compute, Program *kernels, Grid finest, int dimensions, int planes);
void poisson_release(PoissonSolver *solver);

/* Derives the coarser levels' matrices, and all diagonals, once the caller has written the finest level's weights. */
void poisson_coarsen(const PoissonSolver *solver);

/* Solves for the right-hand side in the finest level's PLANE_RESIDUAL. `vectors` is three planes of that grid, and the
 * solution is left in the last. */
void poisson_solve(const PoissonSolver *solver, cl_mem vectors, int iterations);

/* Adds up the partial sums that the last kernel left. The slot becomes `keep` times itself plus `scale` times that. */
void poisson_finish_sum(const PoissonSolver *solver, int slot, float keep, float scale);
