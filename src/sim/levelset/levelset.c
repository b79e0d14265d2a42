/* The order of a liquid's step, and its projection. */
#include "core/base/numbers.h"
#include "sim/levelset/level.h"

enum { STARTING_CYCLES = 20, CELLS_INTO_AIR = 5 };

static void push(Smoke *smoke, cl_mem pressure, int offset, int forgets)
{
    LAUNCH(smoke_kernels(smoke), "subtract_liquid_gradient", grid_extent(smoke->grid, 1), smoke->velocity, pressure,
           offset, smoke->grid, smoke->level, smoke->open, smoke_solids(smoke), walls_open(smoke->scene), forgets);
}

/* It starts from the last pressure, and leaves the velocity carried out into the air and the solids. */
static void project(Smoke *smoke, int cycles, bool remember)
{
    Program *program = smoke_kernels(smoke);
    const Grid grid = smoke->grid;
    LAUNCH(program, "build_liquid_matrix", grid_extent(grid, 1), smoke->solver.levels, grid, smoke->level, smoke->open,
           smoke_solids(smoke), walls_open(smoke->scene));
    pressure_weigh_coarser(smoke);
    push(smoke, smoke->pressure, 0, false);
    pressure_solve(smoke, cycles);
    push(smoke, smoke->spare, 2 * grid.plane, true);
    if (remember)
        LAUNCH(program, "accumulate_liquid_pressure", grid_extent(grid, 0), smoke->pressure, smoke->spare,
               smoke->solver.levels, grid, pressure_limit(smoke));

    compute_stage(smoke->compute, "outward");
    for (int pass = 0; pass < CELLS_INTO_AIR; pass++) {
        LAUNCH(program, "extrapolate_velocity", grid_extent(grid, 1), smoke->spare, smoke->velocity, grid);
        swap_buffers(&smoke->velocity, &smoke->spare);
    }
    walls_apply(smoke, QUANTITY_VELOCITY, smoke->velocity);
}

void levelset_begin_step(Smoke *smoke)
{
    Compute *compute = smoke->compute;
    compute_stage(compute, "pressure");
    level_place_obstacles(smoke);
    if (smoke->steps == 0) project(smoke, STARTING_CYCLES, false);

    compute_stage(compute, "level");
    advect_trace(smoke, smoke->scene->smoke.advection);
    level_move(smoke);
    level_apply_sources(smoke);
    compute_stage(compute, "colour");
    if (smoke->has_dye) {
        walls_apply(smoke, QUANTITY_DYE, smoke->dye);
        advect_dye(smoke);
        level_colour_air(smoke);
    }
    paint_sources(smoke, QUANTITY_DYE);
    compute_stage(compute, "advect");
    advect_velocity(smoke);
    compute_stage(compute, "forces");
}

void levelset_end_step(Smoke *smoke)
{
    const int cycles = max_int(smoke->scene->smoke.pressure_cycles, smoke->steps++ == 0 ? STARTING_CYCLES : 0);
    compute_stage(smoke->compute, "diffuse");
    diffuse_velocity(smoke);
    compute_stage(smoke->compute, "forces");
    smoke_add_forces(smoke);
    paint_sources(smoke, QUANTITY_VELOCITY);
    compute_stage(smoke->compute, "pressure");
    project(smoke, cycles, true);
    compute_stage(smoke->compute, NULL);
}
