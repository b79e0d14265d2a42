/* Drives the projection. The number of cycles is fixed, so nothing is read back within a step. */
#include "kernels/smoke/pressure.h"
#include "base/numbers.h"
#include "smoke/phases.h"

enum { SMALL_LEVEL_CELLS = 2500, ONE_GROUP = 64 };

static const char source[] = "kernels/smoke/pressure.cl";
/* What the next step starts from. The slight loss bounds the pressure in a pocket that cannot take what comes in. */
static const float remembered_share = 0.999F;

double pressure_planes(int dimensions)
{
    return 4 + (PLANE_WEIGHTS + dimensions) * 1.5;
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
        floats += (size_t)grid->plane * (size_t)(PLANE_WEIGHTS + smoke->dimensions);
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
    solver->search = grid_buffer(compute, smoke->grid, 3);
    const size_t cells = grid_cell_count(&smoke->grid);
    const size_t most_groups = compute->lanes == 1 ? cells : cells / (size_t)smoke->grid.cells[0];
    solver->sums = compute_buffer(compute, (SUM_PARTS + most_groups) * sizeof(float));
}

void pressure_reset(Smoke *smoke)
{
    const PressureSolver *solver = &smoke->solver;
    compute_clear(smoke->compute, solver->levels);
    int open_walls = 0;
    for (int wall = 0; wall < 2 * smoke->dimensions; wall++) open_walls |= wall_is_open(smoke->scene, wall) << wall;
    Program *program = smoke_program(smoke, source);
    LAUNCH(program, "weigh_finest", grid_extent(smoke->grid, 1), solver->levels, smoke->grid, smoke->open, open_walls);
    for (const Grid *grid = solver->grids; grid < solver->grids + solver->level_count; grid++) {
        if (grid > solver->grids)
            LAUNCH(program, "weigh_coarser", grid_extent(*grid, 1), solver->levels, grid[-1], *grid);
        LAUNCH(program, "invert_diagonal", grid_extent(*grid, 0), solver->levels, *grid);
    }
}

void pressure_destroy(Smoke *smoke)
{
    PressureSolver *solver = &smoke->solver;
    cl_mem *const buffers[] = {&solver->levels, &solver->level_grids, &solver->search, &solver->sums};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(smoke->compute, buffers[i]);
}

/* Leaves out the last sweep of a large finest level, and then gives true. */
static bool cycle(const PressureSolver *solver, Program *program, int level)
{
    const Grid grid = solver->grids[level];
    if (grid_cell_count(&grid) <= SMALL_LEVEL_CELLS) {
        const Extent group = {ONE_GROUP, 1, 1};
        LAUNCH(program, "cycle_small_levels", group, solver->levels, solver->level_grids, level, solver->level_count);
        return false;
    }
    const Grid coarse = solver->grids[level + 1];
    const Extent cells = grid_extent(grid, 0);
    LAUNCH(program, "begin_level", cells, solver->levels, grid);
    LAUNCH(program, "descend", grid_extent(coarse, 0), solver->levels, grid, coarse);
    cycle(solver, program, level + 1);
    LAUNCH(program, "ascend", cells, solver->levels, grid, coarse);
    LAUNCH(program, "smooth_level", cells, solver->levels, grid, PLANE_CORRECTION, PLANE_SPARE, 0);
    if (level > 0) LAUNCH(program, "smooth_level", cells, solver->levels, grid, PLANE_SPARE, PLANE_CORRECTION, 1);
    return true;
}

static void push(Smoke *smoke, cl_mem pressure, int offset, float share)
{
    LAUNCH(smoke_program(smoke, source), "push_by_pressure", grid_extent(smoke->grid, 1), smoke->velocity, pressure,
           offset, share, smoke->solver.levels, smoke->open, smoke->grid);
}

void pressure_push_half(Smoke *smoke)
{
    push(smoke, smoke->pressure, 0, remembered_share / 2);
}

void pressure_project(Smoke *smoke, int cycles, bool remember)
{
    const PressureSolver *solver = &smoke->solver;
    Program *program = smoke_program(smoke, source);
    const Grid grid = smoke->grid;
    const Extent cells = grid_extent(grid, 0), group = {ONE_GROUP, 1, 1};
    walls_apply(smoke, QUANTITY_VELOCITY, smoke->velocity);
    LAUNCH(program, "measure_inflow", cells, solver->levels, grid, smoke->velocity, smoke->open);
    for (int number = 0; number < cycles; number++) {
        const int sweep_is_left = cycle(solver, program, 0);
        LAUNCH(program, "measure_alignment", cells, solver->levels, grid, solver->sums, sweep_is_left);
        LAUNCH(program, "finish_sum", group, solver->sums, 1);
        LAUNCH(program, "turn_search", cells, solver->search, solver->levels, grid, solver->sums, number == 0);
        LAUNCH(program, "finish_sum", group, solver->sums, 0);
        LAUNCH(program, "step_search", cells, solver->search, solver->levels, grid, solver->sums, number == 0);
    }
    push(smoke, solver->search, 2 * grid.plane, 1);
    walls_apply(smoke, QUANTITY_VELOCITY, smoke->velocity);
    if (remember) LAUNCH(program, "add_to_pressure", cells, smoke->pressure, remembered_share, solver->search, grid);
}
