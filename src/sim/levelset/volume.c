#include "sim/levelset/volume.h"

#include <math.h>

#include "core/base/hash.h"
#include "kernels/sim/levelset/phi.h"
#include "sim/grid/boundary.h"
#include "sim/grid/regrid.h"

/* A power of two, with which the whole grid's volume fits an int. */
float volume_unit(const MacGrid *mac)
{
    return (float)exp2(fmin(16, floor(30 - log2((double)grid_cell_count(&mac->grid)))));
}

void volume_reset(LevelSet *liquid)
{
    const MacGrid *mac = &liquid->mac;
    LAUNCH(mac->kernels, "reset_shares", grid_extent(mac->grid, 0), liquid->shares, liquid->phi, mac->grid,
           liquid->open_fractions, mac_grid_solids(mac).count, volume_unit(mac));
}

/* The wall that gravity points at most nearly, or -1 without gravity. */
static int lowest_wall(const MacGrid *mac)
{
    const double *gravity = mac->scene->domain.gravity.at;
    int steepest = 0;
    for (int axis = 1; axis < mac->dimensions; axis++)
        if (fabs(gravity[axis]) > fabs(gravity[steepest])) steepest = axis;
    return gravity[steepest] == 0 ? -1 : 2 * steepest + (gravity[steepest] > 0);
}

void volume_restore(LevelSet *liquid)
{
    const MacGrid *mac = &liquid->mac;
    const Extent cells = grid_extent(mac->grid, 0);
    const Solids solids = mac_grid_solids(mac);
    const VolumeStep step = {.unit = volume_unit(mac),
                             .cells_per_speed = mac_grid_cells_per_speed(mac),
                             .cell_size = (float)mac->cell_size,
                             .seed = hash_mix((uint32_t)mac->steps),
                             .open_walls = boundary_open_walls(mac),
                             .down = lowest_wall(mac),
                             .solids_move = solids.count && mac->anchors_changed && mac->steps > 0,
                             .sheds = levelset_sheds_thin_water(mac->scene),
                             .corrects = mac->scene->smoke.keep_volume};
    cl_mem components = mac->scratch;
    LAUNCH(mac->kernels, "begin_components", cells, components, liquid->phi, mac->grid, liquid->open_fractions,
           mac->apertures, solids.count);
    LAUNCH(mac->kernels, "unite_components", cells, components, mac->grid, mac->apertures, solids.count);
    LAUNCH(mac->kernels, "sum_components", cells, components, liquid->shares, liquid->phi, mac->grid, mac->velocity,
           liquid->open_fractions, mac->apertures, mac->anchors, mac->shapes->store, solids.count, step);
    LAUNCH(mac->kernels, "restore_volume", cells, liquid->phi, liquid->shares, components, mac->grid,
           liquid->open_fractions, solids.count, step);
}

/* In m³. */
static double measure(const LevelSet *liquid, cl_mem plane, VolumeForm form)
{
    const MacGrid *mac = &liquid->mac;
    LAUNCH(mac->kernels, "measure_liquid", grid_extent(mac->grid, 0), plane, (int)form, mac->grid,
           liquid->open_fractions, mac_grid_solids(mac).count, volume_unit(mac), mac->poisson.sums);
    poisson_finish_sum(&mac->poisson, SUM_VOLUME, 0, 1);
    float cells = 0;
    compute_read(mac->compute, mac->poisson.sums, SUM_VOLUME * sizeof cells, sizeof cells, &cells);
    return cells * pow(mac->cell_size, mac->dimensions);
}

void volume_regrid(LevelSet *to, LevelSet *from)
{
    const MacGrid *old = &from->mac, *mac = &to->mac;
    LAUNCH(old->kernels, "convert_counts", grid_extent(old->grid, 0), from->shares, old->grid, 1 / volume_unit(old), 1);
    regrid_field(mac, old, QUANTITY_NEUMANN, to->shares, from->shares, 1);
    /* Interpolation does not conserve the sum. */
    double stretch[3];
    regrid_stretches(old, stretch);
    const double wanted = stretch[0] * stretch[1] * measure(from, from->shares, VOLUME_IN_CELLS),
                 found = measure(to, to->shares, VOLUME_IN_CELLS);
    const double scale = wanted > 0 && found > 0 ? wanted / found : 1;
    LAUNCH(mac->kernels, "convert_counts", grid_extent(mac->grid, 0), to->shares, mac->grid,
           (float)(scale * volume_unit(mac)), 0);
}

void volume_adopt_total(LevelSet *liquid)
{
    enum { SUM_STORED_TARGET = SUM_VOLUME - 1 };
    const MacGrid *mac = &liquid->mac;
    float cells = 0;
    compute_read(mac->compute, mac->poisson.sums, SUM_STORED_TARGET * sizeof cells, sizeof cells, &cells);
    const double ratio = cells * pow(mac->cell_size, mac->dimensions) / volume_measure(liquid);
    volume_reset(liquid);
    if (!(ratio > 0 && ratio < 2)) return;
    LAUNCH(mac->kernels, "convert_counts", grid_extent(mac->grid, 0), liquid->shares, mac->grid, (float)ratio, 1);
    LAUNCH(mac->kernels, "convert_counts", grid_extent(mac->grid, 0), liquid->shares, mac->grid, 1.0F, 0);
}

double volume_measure(LevelSet *liquid)
{
    return measure(liquid, liquid->phi, VOLUME_OF_PHI);
}

double volume_measure_target(LevelSet *liquid)
{
    return measure(liquid, liquid->shares, VOLUME_IN_SHARES);
}
