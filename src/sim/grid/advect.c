/* The advection schemes, as sequences of passes. */
#include <math.h>

#include "kernels/sim/grid/advect.h"
#include "sim/grid/phases.h"

void advect_trace(Smoke *smoke, Advection scheme)
{
    /* MacCormack's correction straightens the path's error out by itself. */
    const Mapping wanted = scheme == CORRECTED_MAP || scheme == CUBIC ? MAPPED_BENT : MAPPED_STRAIGHT;
    if (smoke->mapping == wanted) return;
    smoke->mapping = wanted;
    LAUNCH(smoke_kernels(smoke), "backtrace_cells", grid_extent(smoke->grid, 2), smoke->solver.levels, smoke->velocity,
           smoke->grid, (float)(smoke->scene->smoke.time_step / smoke->cell_size), (int)(wanted == MAPPED_BENT));
}

static void run_pass(Smoke *smoke, Quantity quantity, AdvectionPass pass, cl_mem to, cl_mem from, cl_mem reversed)
{
    Program *program = smoke_kernels(smoke);
    if (quantity == QUANTITY_DYE) {
        LAUNCH(program, "advect_dye", grid_extent(smoke->dye_grid, 0), to, from, reversed, smoke->dye_grid,
               walls_reach(smoke, quantity, 0), smoke->solver.levels, pass, smoke->grid,
               grid_ratio(smoke->grid, smoke->dye_grid));
        return;
    }
    const bool staggered = quantity == QUANTITY_VELOCITY;
    for (int channel = 0; channel < (staggered ? smoke->dimensions : 1); channel++)
        LAUNCH(program, "advect_plane", grid_extent(smoke->grid, staggered), to, from, reversed, smoke->grid,
               walls_reach(smoke, quantity, channel), smoke->solver.levels, pass, staggered ? channel : -1);
}

static int passable_walls(const Scene *scene)
{
    int bits = 0;
    for (int wall = 0; wall < scene->wall_count; wall++)
        bits |= (scene->walls[wall].type == WALL_OPEN || scene->walls[wall].velocity.at[wall / 2] != 0) << wall;
    return bits;
}

/* Into the quantity's spare. */
static void carry(Smoke *smoke, Quantity quantity, Advection scheme, double fade_rate, cl_mem field)
{
    cl_mem reversed = field;
    if (scheme == MACCORMACK) {
        const bool is_finer = quantity == QUANTITY_DYE && smoke->spare_dye;
        cl_mem *kept = is_finer ? &smoke->reversed_dye : &smoke->reversed;
        if (!*kept) *kept = grid_buffer(smoke->compute, is_finer ? smoke->dye_grid : smoke->grid, 3);
        reversed = *kept;
        run_pass(smoke, quantity, (AdvectionPass){PASS_LINEAR, -1, {1, 1, 1}, 0}, reversed, field, field);
        walls_apply(smoke, quantity, reversed);
    }
    const SmokeSettings *settings = &smoke->scene->smoke;
    AdvectionPass pass = {scheme == MACCORMACK ? PASS_MACCORMACK
                          : scheme == CUBIC    ? PASS_CUBIC
                                               : PASS_LINEAR,
                          1,
                          {0},
                          passable_walls(smoke->scene)};
    for (int channel = 0; channel < 3; channel++) {
        const double rate = quantity == QUANTITY_DYE ? fade_rate * settings->fade_channels.at[channel] : fade_rate;
        pass.retained[channel] = (float)exp(-rate * settings->time_step);
    }
    run_pass(smoke, quantity, pass, *smoke_spare_for(smoke, quantity), field, reversed);
}

void advect_velocity(Smoke *smoke)
{
    carry(smoke, QUANTITY_VELOCITY, smoke->scene->smoke.advection, 0, smoke->velocity);
    swap_buffers(&smoke->velocity, &smoke->spare);
}

void advect_plane(Smoke *smoke, Quantity quantity, cl_mem field, double fade_rate)
{
    carry(smoke, quantity, smoke->scene->smoke.advection, fade_rate, field);
    compute_copy(smoke->compute, field, smoke->spare, (size_t)smoke->grid.plane * sizeof(float));
}

void advect_dye(Smoke *smoke)
{
    const SmokeSettings *settings = &smoke->scene->smoke;
    carry(smoke, QUANTITY_DYE, settings->dye_advection, settings->fade, smoke->dye);
    swap_buffers(&smoke->dye, smoke_spare_for(smoke, QUANTITY_DYE));
}
