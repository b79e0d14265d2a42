#include "sim/grid/poisson.h"

#include "core/base/assert.h"
#include "core/base/numbers.h"

enum { SMALL_LEVEL_CELLS = 2500 }; /* from here down, one launch does the rest of the V-cycle */

static const Extent one_group = {64, 1, 1};

double poisson_levels_factor(int dimensions)
{
    return dimensions == 3 ? 1.25 : 1.5;
}

/* Returns the floats that all levels take. */
static size_t lay_out_levels(PoissonSolver *solver, Grid finest, int dimensions, int planes)
{
    int cells[3] = {finest.cells[0], finest.cells[1], finest.cells[2]};
    size_t floats = 0;
    for (bool coarsest = false; !coarsest;) {
        ASSERT(solver->level_count < MAX_MULTIGRID_LEVELS);
        Grid *grid = &solver->grids[solver->level_count++];
        *grid = grid_make(cells, finest.periodic, dimensions);
        grid->origin += (int)floats;
        floats += (size_t)grid->plane * (size_t)planes;
        coarsest = cells[0] <= 2 && cells[1] <= 2 && cells[2] <= 2;
        for (int axis = 0; axis < 3; axis++) cells[axis] = divide_up(cells[axis], 2);
    }
    return floats;
}

void poisson_init(PoissonSolver *solver, Compute *compute, Program *kernels, Grid finest, int dimensions, int planes)
{
    ASSERT(planes > PLANE_WEIGHTS);
    *solver = (PoissonSolver){.compute = compute, .kernels = kernels};
    solver->levels = compute_buffer(compute, lay_out_levels(solver, finest, dimensions, planes) * sizeof(float));
    solver->level_grids = compute_buffer(compute, sizeof solver->grids);
    compute_write(compute, solver->level_grids, 0, sizeof solver->grids, solver->grids);
    const size_t cells = grid_cell_count(&finest);
    const size_t most_groups = compute->lanes == 1 ? cells : cells / (size_t)finest.cells[0];
    solver->sums = compute_buffer(compute, (SUM_PARTIALS + most_groups) * sizeof(float));
}

void poisson_release(PoissonSolver *solver)
{
    cl_mem *const buffers[] = {&solver->levels, &solver->level_grids, &solver->sums};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(solver->compute, buffers[i]);
}

void poisson_coarsen(const PoissonSolver *solver)
{
    for (const Grid *grid = solver->grids; grid < solver->grids + solver->level_count; grid++) {
        if (grid > solver->grids)
            LAUNCH(solver->kernels, "coarsen_matrix", grid_extent(*grid, 1), solver->levels, grid[-1], *grid);
        LAUNCH(solver->kernels, "invert_diagonal", grid_extent(*grid, 0), solver->levels, *grid);
    }
}

static bool is_small(const Grid *grid)
{
    return grid_cell_count(grid) <= SMALL_LEVEL_CELLS;
}

/* Unless the finest level is small, its last Jacobi sweep is left to cg_dot_r_z, which saves a pass over memory. */
static void v_cycle(const PoissonSolver *solver, int level)
{
    Program *program = solver->kernels;
    const Grid grid = solver->grids[level];
    if (is_small(&grid)) {
        LAUNCH(program, "v_cycle_small_levels", one_group, solver->levels, solver->level_grids, level,
               solver->level_count);
        return;
    }
    ASSERT(level + 1 < solver->level_count);
    const Grid coarse = solver->grids[level + 1];
    const Extent cells = grid_extent(grid, 0);
    LAUNCH(program, "presmooth", cells, solver->levels, grid);
    LAUNCH(program, "restrict_residual", grid_extent(coarse, 0), solver->levels, grid, coarse);
    v_cycle(solver, level + 1);
    LAUNCH(program, "prolong_correction", cells, solver->levels, grid, coarse);
    LAUNCH(program, "postsmooth", cells, solver->levels, grid, PLANE_CORRECTION, PLANE_SCRATCH, 0);
    if (level > 0) LAUNCH(program, "postsmooth", cells, solver->levels, grid, PLANE_SCRATCH, PLANE_CORRECTION, 1);
}

void poisson_solve(const PoissonSolver *solver, cl_mem vectors, int iterations)
{
    ASSERT(iterations > 0);
    Program *program = solver->kernels;
    const Grid grid = solver->grids[0];
    const Extent cells = grid_extent(grid, 0);
    for (int iteration = 0; iteration < iterations; iteration++) {
        v_cycle(solver, 0);
        LAUNCH(program, "cg_dot_r_z", cells, solver->levels, grid, solver->sums, !is_small(&grid));
        LAUNCH(program, "cg_finish_dot", one_group, solver->sums, 1);
        LAUNCH(program, "cg_update_direction", cells, vectors, solver->levels, grid, solver->sums, iteration == 0);
        LAUNCH(program, "cg_finish_dot", one_group, solver->sums, 0);
        LAUNCH(program, "cg_update_solution", cells, vectors, solver->levels, grid, solver->sums, iteration == 0);
    }
}

void poisson_finish_sum(const PoissonSolver *solver, int slot, float keep, float scale)
{
    ASSERT(slot >= 0 && slot < SUM_COUNT);
    LAUNCH(solver->kernels, "finish_sum", one_group, solver->sums, slot, keep, scale);
}
