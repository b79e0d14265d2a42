#include "sim/grid/advect.h"

#include <math.h>

#include "core/base/assert.h"
#include "kernels/sim/grid/advect.h"
#include "sim/grid/boundary.h"
#include "sim/shapes/barriers.h"

void advect_backtrace(MacGrid *mac, Advection scheme)
{
    /* MacCormack's correction cancels the error of a first-order path by itself. */
    const TracedPath wanted = scheme == CORRECTED_MAP || scheme == CUBIC ? TRACED_SECOND_ORDER : TRACED_FIRST_ORDER;
    if (mac->traced == wanted) return;
    mac->traced = wanted;
    LAUNCH(mac->kernels, "backtrace_cells", grid_extent(mac->grid, 2), mac->poisson.levels, mac->velocity, mac->grid,
           mac_grid_cells_per_speed(mac), (int)(wanted == TRACED_SECOND_ORDER));
}

static void run_pass(MacGrid *mac, Quantity quantity, AdvectionPass pass, cl_mem to, cl_mem from, cl_mem reversed)
{
    Program *program = mac->kernels;
    if (quantity == QUANTITY_DYE) {
        LAUNCH(program, "advect_dye", grid_extent(mac->dye_grid, 0), to, from, reversed, mac->dye_grid,
               boundary_sample_bounds(mac, quantity, 0), mac->poisson.levels, pass, mac->grid,
               grid_ratio(mac->grid, mac->dye_grid));
        return;
    }
    const bool staggered = quantity == QUANTITY_VELOCITY;
    for (int channel = 0; channel < mac_grid_channels(mac, quantity); channel++)
        LAUNCH(program, "advect_plane", grid_extent(mac->grid, staggered), to, from, reversed, mac->grid,
               boundary_sample_bounds(mac, quantity, channel), mac->poisson.levels, pass, staggered ? channel : -1);
}

void advect_near_solids(MacGrid *mac, Quantity quantity, const float retained[3], cl_mem to, cl_mem from)
{
    const Grid grid = mac_grid_layout(mac, quantity);
    const bool staggered = quantity == QUANTITY_VELOCITY, is_finer = quantity == QUANTITY_DYE && mac->dye_scratch;
    const int anchor_shift = staggered || is_finer ? 0 : mac->anchors_changed ? EARLIER_ANCHOR_SHIFT : ANCHOR_SHIFT;
    Barriers barriers = shapes_barriers(mac->shapes);
    if (barriers.any_moves) barriers.rewind = (float)mac_grid_time_step(mac);
    for (int component = 0; component < (staggered ? mac->dimensions : 1); component++) {
        const NearSolidsPass pass = {staggered ? 1 : mac_grid_channels(mac, quantity),
                                     {retained[0], retained[1], retained[2]},
                                     quantity == QUANTITY_NEUMANN ? 0.5F : 0, /* a level set is positive in air */
                                     {mac_grid_cell_size(mac, grid), staggered ? component : -1, anchor_shift},
                                     grid_ratio(mac->grid, grid),
                                     boundary_sample_bounds(mac, quantity, component)};
        LAUNCH(mac_grid_solids_program(mac), "advect_near_solids", grid_extent(grid, staggered), to, from, grid,
               mac->poisson.levels, mac->grid, pass, mac->shapes->store, barriers, mac->anchors);
    }
}

/* Bit n is set if fluid can enter or leave through wall n. */
static int passable_walls(const Scene *scene)
{
    int bits = 0;
    for (int wall = 0; wall < scene->wall_count; wall++)
        bits |= (scene->walls[wall].type == WALL_OPEN || scene->walls[wall].velocity.at[wall / 2] != 0) << wall;
    return bits;
}

static void advect_into_scratch(MacGrid *mac, Quantity quantity, Advection scheme, double fade_rate, cl_mem field)
{
    ASSERT(mac->traced != TRACED_NOTHING);
    cl_mem reversed = field;
    if (scheme == MACCORMACK) {
        const bool is_finer = quantity == QUANTITY_DYE && mac->dye_scratch;
        cl_mem *kept = is_finer ? &mac->reversed_dye : &mac->reversed;
        if (!*kept) *kept = grid_buffer(mac->compute, is_finer ? mac->dye_grid : mac->grid, 3);
        reversed = *kept;
        run_pass(mac, quantity, (AdvectionPass){PASS_LINEAR, -1, {1, 1, 1}, 0}, reversed, field, field);
        boundary_apply(mac, quantity, reversed);
    }
    const SmokeSettings *settings = &mac->scene->smoke;
    AdvectionPass pass = {scheme == MACCORMACK ? PASS_MACCORMACK
                          : scheme == CUBIC    ? PASS_CUBIC
                                               : PASS_LINEAR,
                          1,
                          {0},
                          passable_walls(mac->scene)};
    for (int channel = 0; channel < 3; channel++) {
        const double rate = quantity == QUANTITY_DYE ? fade_rate * settings->fade_channels.at[channel] : fade_rate;
        pass.retained[channel] = (float)exp(-rate * settings->time_step);
    }
    run_pass(mac, quantity, pass, *mac_grid_scratch(mac, quantity), field, reversed);
    if (mac->anchors) advect_near_solids(mac, quantity, pass.retained, *mac_grid_scratch(mac, quantity), field);
}

void advect_velocity(MacGrid *mac)
{
    advect_into_scratch(mac, QUANTITY_VELOCITY, mac->scene->smoke.advection, 0, mac->velocity);
    swap_buffers(&mac->velocity, &mac->scratch);
}

void advect_scalar(MacGrid *mac, Quantity quantity, cl_mem field, double fade_rate)
{
    ASSERT(mac_grid_channels(mac, quantity) == 1);
    advect_into_scratch(mac, quantity, mac->scene->smoke.advection, fade_rate, field);
    compute_copy(mac->compute, field, mac->scratch, (size_t)mac->grid.plane * sizeof(float));
}

void advect_dye(MacGrid *mac)
{
    const SmokeSettings *settings = &mac->scene->smoke;
    advect_into_scratch(mac, QUANTITY_DYE, settings->dye_advection, settings->fade, mac->dye);
    swap_buffers(&mac->dye, mac_grid_scratch(mac, QUANTITY_DYE));
}
