#include "sim/grid/mac_grid.h"

#include <stdio.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/pigment.h"
#include "core/scene/resolve.h"
#include "kernels/sim/grid/planes.h"
#include "sim/shapes/barriers.h"

enum { BASE_PLANES = 7 }; /* velocity, scratch and pressure */

Triple mac_grid_cell_size(const MacGrid *mac, Grid grid)
{
    Triple size = grid_ratio(mac->grid, grid);
    for (int axis = 0; axis < 3; axis++) size.at[axis] *= (float)mac->cell_size;
    return size;
}

Triple grid_ratio(Grid other, Grid grid)
{
    Triple ratio;
    for (int axis = 0; axis < 3; axis++) ratio.at[axis] = (float)other.cells[axis] / (float)grid.cells[axis];
    return ratio;
}

static bool check_fit(const Shapes *shapes, MacGridOptions options, const int cells[3], const int dye_cells[3],
                      Error *error)
{
    const Scene *scene = shapes->scene;
    const int dimensions = scene->dimensions;
    const SmokeSettings *settings = &scene->smoke;
    const double plane = grid_plane_bytes(cells, dimensions), dye = 3 * grid_plane_bytes(dye_cells, dimensions);
    const double multigrid = options.multigrid_planes * poisson_levels_factor(dimensions);
    const double planes = BASE_PLANES + options.own_planes + multigrid + 2 * (scene->obstacles.count > 0) +
                          (settings->advection == MACCORMACK ? 3 : 0) + (settings->viscosity > 0 ? 2 * dimensions : 0) +
                          (settings->diffusivity > 0 ? 2 : 0) + (settings->turbulence > 0 ? 2 * EDDY_PLANES : 0);
    const int dye_copies = settings->dye_cells == scene->domain.cells ? 1
                           : settings->dye_advection == MACCORMACK    ? 3
                                                                      : 2;
    /* Each field with detail has spare planes of its own. */
    const int fine_fields = (scene->fire.detail == 1) + scene_has_pigment(scene);
    const int detail_copies = fine_fields > 0 || settings->turbulence > 0 ? 1 + 2 * fine_fields : 0;
    bool heals = false; /* its pattern has four planes of the dye's size */
    for (int i = 0; i < scene->emitters.count; i++) heals |= scene->emitters.at[i].heals;
    char what[160];
    snprintf(what, sizeof what, "a grid with domain.cells = %d and smoke.dye_cells = %d", scene->domain.cells,
             settings->dye_cells);
    return compute_fits(shapes->compute, plane * planes + dye * (dye_copies + detail_copies + heals * 4.0 / 3),
                        fmax(plane * multigrid, dye), what, error);
}

static void allocate(MacGrid *mac)
{
    Compute *compute = mac->compute;
    mac->velocity = grid_buffer(compute, mac->grid, 3);
    mac->scratch = grid_buffer(compute, mac->grid, 3);
    mac->pressure = grid_buffer(compute, mac->grid, 1);
    mac->dye = grid_buffer(compute, mac->dye_grid, 3);
    if (grid_cell_count(&mac->dye_grid) != grid_cell_count(&mac->grid))
        mac->dye_scratch = grid_buffer(compute, mac->dye_grid, 3);
    mac->row_speeds = compute_buffer(compute, (size_t)mac->grid.cells[1] * (size_t)mac->grid.cells[2] * sizeof(float));
    poisson_init(&mac->poisson, compute, mac->kernels, mac->grid, mac->dimensions, mac->options.multigrid_planes);
}

bool mac_grid_init(MacGrid *mac, const Shapes *shapes, MacGridOptions options, Error *error)
{
    const Scene *scene = shapes->scene;
    ASSERT(scene->dimensions == 2 || scene->dimensions == 3);
    int cells[3], dye_cells[3], periodic[3] = {0};
    scene_cells(scene, scene->domain.cells, cells);
    for (int axis = 0; axis < 3; axis++) {
        const double finer = (double)scene->smoke.dye_cells / scene->domain.cells;
        dye_cells[axis] = axis < scene->dimensions ? (int)lround(cells[axis] * finer) : 1;
        periodic[axis] = axis < scene->dimensions && scene->walls[2 * axis].type == WALL_PERIODIC;
    }
    if (!check_fit(shapes, options, cells, dye_cells, error)) return false;
    *mac = (MacGrid){.compute = shapes->compute,
                     .scene = scene,
                     .shapes = shapes,
                     .options = options,
                     .kernels = program_get(shapes->compute, options.unity_build, scene->dimensions),
                     .dimensions = scene->dimensions,
                     .grid = grid_make(cells, periodic, scene->dimensions),
                     .dye_grid = grid_make(dye_cells, periodic, scene->dimensions),
                     .cell_size = scene_cell_size(scene)};
    allocate(mac);
    return true;
}

void mac_grid_release(MacGrid *mac)
{
    cl_mem *const buffers[] = {&mac->velocity, &mac->pressure,     &mac->dye,        &mac->apertures,
                               &mac->scratch,  &mac->dye_scratch,  &mac->row_speeds, &mac->block,
                               &mac->reversed, &mac->reversed_dye, &mac->anchors};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(mac->compute, buffers[i]);
    for (int i = 0; i < STENCIL_COUNT; i++) compute_release(mac->compute, &mac->stencils[i]);
    poisson_release(&mac->poisson);
}

void mac_grid_clear(MacGrid *mac)
{
    /* The scratch planes are cleared too, since NaN may linger in their padding. */
    cl_mem const fields[] = {mac->velocity,    mac->pressure, mac->dye,          mac->scratch,
                             mac->dye_scratch, mac->reversed, mac->reversed_dye, mac->poisson.levels};
    for (int i = 0; i < COUNT_OF(fields); i++)
        if (fields[i]) compute_clear(mac->compute, fields[i]);
    mac->obstacle_changes = -1;
    mac->traced = TRACED_NOTHING;
    mac->steps = 0;
    mac->has_dye = false;
    mac->dye_is_grey = true;
    mac->awaits_outline = true;
}

/* A speed well above any that the scene, its obstacles or a hand would bring about. */
static float speed_limit(const MacGrid *mac)
{
    const Scene *scene = mac->scene;
    double fastest = -1;
    for (const ObstacleMotion *at = mac->shapes->obstacle_motions;
         at < mac->shapes->obstacle_motions + scene->obstacles.count; at++)
        if (at->has_moved) fastest = fmax(fastest, vector_length(at->velocity));
    return fastest < 0 ? INFINITY : (float)(4 * (fastest + scene_usual_speed(scene) + scene_longest_side(scene)));
}

Program *mac_grid_solids_program(const MacGrid *mac)
{
    return mac_grid_program(mac, "kernels/sim/grid/near_solids.cl");
}

void mac_grid_find_anchors(MacGrid *mac, bool is_first)
{
    const Shapes *shapes = mac->shapes;
    if (!shapes->obstacle_count) {
        compute_release(mac->compute, &mac->anchors);
        return;
    }
    is_first |= !mac->anchors;
    if (!mac->anchors) mac->anchors = grid_buffer(mac->compute, mac->grid, 1);
    LAUNCH(mac_grid_solids_program(mac), "find_anchors", grid_extent(mac->grid, 0), mac->anchors, mac->grid,
           mac_grid_cell_size(mac, mac->grid), shapes->store, shapes_barriers(shapes), (float)mac_grid_time_step(mac),
           (int)is_first);
}

bool mac_grid_place_obstacles(MacGrid *mac)
{
    const Shapes *shapes = mac->shapes;
    mac->anchors_changed = mac->obstacle_changes != shapes->obstacle_changes;
    if (!mac->anchors_changed) return false;
    mac_grid_find_anchors(mac, mac->obstacle_changes < 0);
    mac->obstacle_changes = shapes->obstacle_changes;
    mac->speed_limit = speed_limit(mac);
    if (!shapes->obstacle_count) compute_release(mac->compute, &mac->apertures);
    if (shapes->obstacle_count && !mac->apertures) mac->apertures = grid_buffer(mac->compute, mac->grid, 1);
    if (mac->apertures)
        LAUNCH(mac->kernels, "compute_apertures", grid_extent(mac->grid, 1), mac->apertures, mac->grid,
               mac_grid_cell_size(mac, mac->grid), shapes->store, shapes->obstacle_count, mac->anchors);
    memset(mac->stencil_is_fresh, 0, sizeof mac->stencil_is_fresh);
    return true;
}

Solids mac_grid_solids(const MacGrid *mac)
{
    return (Solids){mac->apertures ? mac->shapes->obstacle_count : 0, mac->shapes->any_moves, mac->speed_limit,
                    mac_grid_cell_size(mac, mac->grid)};
}
