#include "sim/levelset/phi.h"

#include "sim/grid/advect.h"
#include "sim/grid/boundary.h"
#include "sim/grid/paint.h"
#include "sim/levelset/volume.h"
#include "sim/shapes/barriers.h"

void phi_place_obstacles(LevelSet *liquid)
{
    MacGrid *mac = &liquid->mac;
    if (!mac_grid_place_obstacles(mac) || !mac->apertures) return;
    if (!liquid->open_fractions) liquid->open_fractions = grid_buffer(mac->compute, mac->grid, 1);
    LAUNCH(mac->kernels, "compute_open_fractions", grid_extent(mac->grid, 0), liquid->open_fractions, mac->grid,
           mac->apertures);
    boundary_apply(mac, QUANTITY_NEUMANN, liquid->open_fractions);
}

void phi_combine_widened(LevelSet *liquid, Shape shape, Shape given, Trail trail, Combination combination)
{
    const MacGrid *mac = &liquid->mac;
    const float margin = 2 * PHI_LIMIT * (float)mac->cell_size;
    const Triple cell_size = mac_grid_cell_size(mac, mac->grid);
    shape = shape_through_walls(mac, shape, margin);
    if (mac->apertures && stops_at_walls(mac, shape, trail))
        LAUNCH(mac->kernels, "combine_near_solids", grid_extent(mac->grid, 0), liquid->phi, liquid->shares, mac->grid,
               cell_size, liquid->open_fractions, mac->shapes->store, shapes_barriers(mac->shapes), mac->anchors, shape,
               shape_through_walls(mac, given, margin), (int)combination, volume_unit(mac));
    else
        LAUNCH(mac->kernels, "combine_with_shape", grid_extent(mac->grid, 0), liquid->phi, liquid->shares, mac->grid,
               cell_size, liquid->open_fractions, mac_grid_solids(mac).count, mac->shapes->store, shape, trail,
               (int)combination, volume_unit(mac));
}

void phi_combine(LevelSet *liquid, Shape shape, Trail trail, Combination combination)
{
    phi_combine_widened(liquid, shape, shape, trail, combination);
}

void phi_add_fills(LevelSet *liquid, bool of_outline)
{
    const Parts *fills = &liquid->mac.scene->fills;
    for (const Part *part = fills->at; part < fills->at + fills->count; part++)
        if (part->outline == of_outline)
            phi_combine(liquid, shapes_find(liquid->mac.shapes, part), (Trail){0}, COMBINE_UNION);
}

void phi_reset(LevelSet *liquid)
{
    const MacGrid *mac = &liquid->mac;
    LAUNCH(mac->kernels, "clear_phi", grid_extent(mac->grid, 0), liquid->phi, mac->grid);
    volume_reset(liquid);
    phi_add_fills(liquid, false);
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
    if (open_walls)
        LAUNCH(mac->kernels, "count_outflow", cells, liquid->shares, liquid->phi, mac->grid, liquid->open_fractions,
               mac_grid_solids(mac).count, mac->velocity, mac_grid_cells_per_speed(mac), open_walls, volume_unit(mac));
    advect_scalar(mac, QUANTITY_NEUMANN, liquid->phi, 0);
    if (open_walls)
        LAUNCH(mac->kernels, "let_air_in", cells, liquid->phi, mac->grid, mac->velocity, mac_grid_cells_per_speed(mac),
               open_walls);
    reinitialise(liquid, mac->scratch, liquid->phi);
    reinitialise(liquid, liquid->phi, mac->scratch);
    volume_restore(liquid);
}

void phi_extrapolate_dye(LevelSet *liquid)
{
    MacGrid *mac = &liquid->mac;
    LAUNCH(mac->kernels, "extrapolate_dye", grid_extent(mac->grid, 0), mac->scratch, mac->dye, liquid->phi, mac->grid,
           mac->apertures, mac_grid_solids(mac).count);
    swap_buffers(&mac->dye, &mac->scratch);
}
