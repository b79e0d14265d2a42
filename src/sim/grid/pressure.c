/* Drives the projection. The number of cycles is fixed, so nothing is read back within a step. */
#include "core/base/numbers.h"
#include "kernels/sim/grid/poisson.h"
#include "sim/grid/phases.h"

enum { SMALL_LEVEL_CELLS = 2500, ONE_GROUP = 64 };

static int level_planes(const Scene *scene)
{
    return PLANE_SURFACE_DIAGONAL + (scene->solver == SOLVER_LEVELSET);
}

double pressure_planes(const Scene *scene)
{
    return level_planes(scene) * (scene->dimensions == 3 ? 1.25 : 1.5);
}

static size_t lay_out_levels(Smoke *smoke)
{
    PressureSolver *solver = &smoke->solver;
    int cells[3] = {smoke->grid.cells[0], smoke->grid.cells[1], smoke->grid.cells[2]};
    size_t floats = 0;
    for (bool coarsest = false; !coarsest;) {
        Grid *grid = &solver->grids[solver->level_count++];
        *grid = grid_make(cells, smoke->grid.periodic, smoke->dimensions);
        grid->origin += (int)floats;
        floats += (size_t)grid->plane * (size_t)level_planes(smoke->scene);
        coarsest = cells[0] <= 2 && cells[1] <= 2 && cells[2] <= 2;
        for (int axis = 0; axis < 3; axis++) cells[axis] = divide_up(cells[axis], 2);
    }
    return floats;
}

void pressure_create(Smoke *smoke)
{
    PressureSolver *solver = &smoke->solver;
    Compute *compute = smoke->compute;
    solver->levels = compute_buffer(compute, lay_out_levels(smoke) * sizeof(float));
    solver->level_grids = compute_buffer(compute, sizeof solver->grids);
    compute_write(compute, solver->level_grids, 0, sizeof solver->grids, solver->grids);
    const size_t cells = grid_cell_count(&smoke->grid);
    const size_t most_groups = compute->lanes == 1 ? cells : cells / (size_t)smoke->grid.cells[0];
    solver->sums = compute_buffer(compute, (SUM_PARTIALS + most_groups) * sizeof(float));
}

void pressure_weigh(Smoke *smoke)
{
    LAUNCH(smoke_kernels(smoke), "build_gas_matrix", grid_extent(smoke->grid, 1), smoke->solver.levels, smoke->grid,
           smoke->open, smoke_solids(smoke), walls_open(smoke->scene));
    pressure_weigh_coarser(smoke);
}

void pressure_weigh_coarser(Smoke *smoke)
{
    const PressureSolver *solver = &smoke->solver;
    Program *program = smoke_kernels(smoke);
    for (const Grid *grid = solver->grids; grid < solver->grids + solver->level_count; grid++) {
        if (grid > solver->grids)
            LAUNCH(program, "coarsen_matrix", grid_extent(*grid, 1), solver->levels, grid[-1], *grid);
        LAUNCH(program, "invert_diagonal", grid_extent(*grid, 0), solver->levels, *grid);
    }
}

void pressure_destroy(Smoke *smoke)
{
    PressureSolver *solver = &smoke->solver;
    cl_mem *const buffers[] = {&solver->levels, &solver->level_grids, &solver->sums};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(smoke->compute, buffers[i]);
}

/* Leaves out the last sweep of a large finest level, and then gives true. */
static bool cycle(const PressureSolver *solver, Program *program, int level)
{
    const Grid grid = solver->grids[level];
    if (grid_cell_count(&grid) <= SMALL_LEVEL_CELLS) {
        const Extent group = {ONE_GROUP, 1, 1};
        LAUNCH(program, "v_cycle_small_levels", group, solver->levels, solver->level_grids, level, solver->level_count);
        return false;
    }
    const Grid coarse = solver->grids[level + 1];
    const Extent cells = grid_extent(grid, 0);
    LAUNCH(program, "presmooth", cells, solver->levels, grid);
    LAUNCH(program, "restrict_residual", grid_extent(coarse, 0), solver->levels, grid, coarse);
    cycle(solver, program, level + 1);
    LAUNCH(program, "prolong_correction", cells, solver->levels, grid, coarse);
    LAUNCH(program, "postsmooth", cells, solver->levels, grid, PLANE_CORRECTION, PLANE_SCRATCH, 0);
    if (level > 0) LAUNCH(program, "postsmooth", cells, solver->levels, grid, PLANE_SCRATCH, PLANE_CORRECTION, 1);
    return true;
}

static void push(Smoke *smoke, cl_mem pressure, int offset, float share)
{
    LAUNCH(smoke_kernels(smoke), "subtract_gas_gradient", grid_extent(smoke->grid, 1), smoke->velocity, pressure,
           offset, share, smoke->solver.levels, smoke->grid, smoke->open, smoke->shapes->store, smoke_solids(smoke));
}

float pressure_limit(const Smoke *smoke)
{
    return smoke->fastest * (float)smoke->scene->domain.cells / 8;
}

void pressure_push_half(Smoke *smoke)
{
    push(smoke, smoke->pressure, 0, WARM_START_SHARE / 2);
}

void pressure_collect(Smoke *smoke, int slot, float keep, float scale)
{
    const Extent group = {ONE_GROUP, 1, 1};
    LAUNCH(smoke_kernels(smoke), "finish_sum", group, smoke->solver.sums, slot, keep, scale);
}

static void compute_divergence(Smoke *smoke)
{
    const Scene *scene = smoke->scene;
    const PressureSolver *solver = &smoke->solver;
    Program *program = smoke_kernels(smoke);
    const Extent cells = grid_extent(smoke->grid, 0);
    const float swelling = smoke->fuel ? (float)(scene->fire.expansion * smoke->cell_size / scene->smoke.time_step) : 0;
    walls_apply(smoke, QUANTITY_VELOCITY, smoke->velocity);
    LAUNCH(program, "compute_divergence", cells, solver->levels, smoke->grid, smoke->velocity, smoke->open,
           smoke->shapes->store, smoke_solids(smoke), smoke->burnt, swelling);
    if (walls_open(scene) || scene->solver == SOLVER_LEVELSET || (swelling == 0 && !smoke->shapes->any_moves)) return;
    for (int counts_cells = 0; counts_cells < 2; counts_cells++) {
        LAUNCH(program, "sum_divergence", cells, solver->levels, smoke->grid, solver->sums, counts_cells);
        pressure_collect(smoke, counts_cells ? SUM_CELLS : SUM_EXCESS, 0, 1);
    }
    LAUNCH(program, "remove_mean_divergence", cells, solver->levels, smoke->grid, solver->sums);
}

void pressure_solve(Smoke *smoke, int cycles)
{
    const PressureSolver *solver = &smoke->solver;
    Program *program = smoke_kernels(smoke);
    const Grid grid = smoke->grid;
    const Extent cells = grid_extent(grid, 0), group = {ONE_GROUP, 1, 1};
    smoke->mapping = MAPPED_NOTHING;
    compute_divergence(smoke);
    for (int number = 0; number < cycles; number++) {
        const int sweep_is_left = cycle(solver, program, 0);
        LAUNCH(program, "cg_dot_r_z", cells, solver->levels, grid, solver->sums, sweep_is_left);
        LAUNCH(program, "cg_finish_dot", group, solver->sums, 1);
        LAUNCH(program, "cg_update_direction", cells, smoke->spare, solver->levels, grid, solver->sums, number == 0);
        LAUNCH(program, "cg_finish_dot", group, solver->sums, 0);
        LAUNCH(program, "cg_update_solution", cells, smoke->spare, solver->levels, grid, solver->sums, number == 0);
    }
}

void pressure_project(Smoke *smoke, int cycles, bool remember)
{
    pressure_solve(smoke, cycles);
    push(smoke, smoke->spare, 2 * smoke->grid.plane, 1);
    walls_apply(smoke, QUANTITY_VELOCITY, smoke->velocity);
    if (remember)
        LAUNCH(smoke_kernels(smoke), "accumulate_gas_pressure", grid_extent(smoke->grid, 0), smoke->pressure,
               smoke->spare, smoke->grid, pressure_limit(smoke));
}
