#include "sim/levelset/phi.h"

#include <math.h>

#include "kernels/sim/levelset/phi.h"
#include "sim/grid/advect.h"
#include "sim/grid/boundary.h"
#include "sim/grid/paint.h"

/* The slot becomes `keep` times itself plus `scale` times the measure, in cells. */
static void measure(LevelSet *liquid, int what, int slot, float keep, float scale)
{
    const MacGrid *mac = &liquid->mac;
    LAUNCH(mac->kernels, "measure_liquid", grid_extent(mac->grid, 0), liquid->phi, mac->grid, liquid->open_fractions,
           mac_grid_solids(mac).count, mac->poisson.sums, what, mac->velocity, mac_grid_cells_per_speed(mac),
           boundary_open_walls(mac));
    poisson_finish_sum(&mac->poisson, slot, keep, scale);
}

void phi_place_obstacles(LevelSet *liquid)
{
    MacGrid *mac = &liquid->mac;
    if (!mac_grid_place_obstacles(mac) || !mac->apertures) return;
    if (!liquid->open_fractions) liquid->open_fractions = grid_buffer(mac->compute, mac->grid, 1);
    LAUNCH(mac->kernels, "compute_open_fractions", grid_extent(mac->grid, 0), liquid->open_fractions, mac->grid,
           mac->apertures);
    boundary_apply(mac, QUANTITY_NEUMANN, liquid->open_fractions);
}

void phi_combine(LevelSet *liquid, Shape shape, Combination combination)
{
    const MacGrid *mac = &liquid->mac;
    LAUNCH(mac->kernels, "combine_with_shape", grid_extent(mac->grid, 0), liquid->phi, mac->grid,
           mac_grid_cell_size(mac, mac->grid), mac->shapes->store,
           shape_through_walls(mac, shape, 2 * PHI_LIMIT * (float)mac->cell_size), (float)combination);
}

void phi_add_fills(LevelSet *liquid, bool of_outline)
{
    const Parts *fills = &liquid->mac.scene->fills;
    for (const Part *part = fills->at; part < fills->at + fills->count; part++)
        if (part->outline == of_outline) phi_combine(liquid, shapes_find(liquid->mac.shapes, part), COMBINE_UNION);
}

void phi_begin_edit(LevelSet *liquid)
{
    measure(liquid, MEASURE_VOLUME, SUM_TARGET_VOLUME, 1, -1);
}

void phi_end_edit(LevelSet *liquid)
{
    measure(liquid, MEASURE_VOLUME, SUM_TARGET_VOLUME, 1, 1);
    boundary_apply(&liquid->mac, QUANTITY_NEUMANN, liquid->phi);
}

void phi_reset(LevelSet *liquid)
{
    const MacGrid *mac = &liquid->mac;
    LAUNCH(mac->kernels, "clear_phi", grid_extent(mac->grid, 0), liquid->phi, mac->grid);
    phi_add_fills(liquid, false);
    measure(liquid, MEASURE_VOLUME, SUM_TARGET_VOLUME, 0, 1);
    boundary_apply(mac, QUANTITY_NEUMANN, liquid->phi);
}

static void reinitialise(LevelSet *liquid, cl_mem to, cl_mem from)
{
    const MacGrid *mac = &liquid->mac;
    boundary_apply(mac, QUANTITY_NEUMANN, from);
    LAUNCH(mac->kernels, "reinitialise", grid_extent(mac->grid, 0), to, from, mac->grid, liquid->open_fractions,
           mac->apertures, mac_grid_solids(mac).count);
}

void phi_advect(LevelSet *liquid)
{
    MacGrid *mac = &liquid->mac;
    const Extent cells = grid_extent(mac->grid, 0);
    const int open_walls = boundary_open_walls(mac);
    if (open_walls) measure(liquid, MEASURE_OUTFLOW, SUM_TARGET_VOLUME, 1, -1);
    advect_scalar(mac, QUANTITY_NEUMANN, liquid->phi, 0);
    if (open_walls)
        LAUNCH(mac->kernels, "let_air_in", cells, liquid->phi, mac->grid, mac->velocity, mac_grid_cells_per_speed(mac),
               open_walls);
    reinitialise(liquid, mac->scratch, liquid->phi);
    reinitialise(liquid, liquid->phi, mac->scratch);
    if (mac->scene->smoke.keep_volume) {
        measure(liquid, MEASURE_VOLUME, SUM_VOLUME, 0, 1);
        measure(liquid, MEASURE_AREA, SUM_AREA, 0, 1);
        LAUNCH(mac->kernels, "restore_volume", cells, liquid->phi, mac->grid, mac->poisson.sums);
    }
    boundary_apply(mac, QUANTITY_NEUMANN, liquid->phi);
}

void phi_extrapolate_dye(LevelSet *liquid)
{
    MacGrid *mac = &liquid->mac;
    LAUNCH(mac->kernels, "extrapolate_dye", grid_extent(mac->grid, 0), mac->scratch, mac->dye, liquid->phi, mac->grid,
           mac->apertures, mac_grid_solids(mac).count);
    swap_buffers(&mac->dye, &mac->scratch);
}

static double cell_volume(const MacGrid *mac)
{
    return pow(mac->cell_size, mac->dimensions);
}

static double read_volume(const MacGrid *mac, int slot)
{
    float cells = 0;
    compute_read(mac->compute, mac->poisson.sums, slot * sizeof cells, sizeof cells, &cells);
    return cells * cell_volume(mac);
}

double phi_measure_volume(LevelSet *liquid)
{
    measure(liquid, MEASURE_VOLUME, SUM_VOLUME, 0, 1);
    return read_volume(&liquid->mac, SUM_VOLUME);
}

double phi_target_volume(const LevelSet *liquid)
{
    return read_volume(&liquid->mac, SUM_TARGET_VOLUME);
}

void phi_set_target_volume(LevelSet *liquid, double volume)
{
    const MacGrid *mac = &liquid->mac;
    const float cells = (float)(volume / cell_volume(mac));
    compute_write(mac->compute, mac->poisson.sums, SUM_TARGET_VOLUME * sizeof cells, sizeof cells, &cells);
}
