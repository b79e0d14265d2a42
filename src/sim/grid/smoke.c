/* The solver's memory, and the order of a step. */
#include <stdio.h>
#include <stdlib.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/resolve.h"
#include "sim/grid/phases.h"

enum { STARTING_CYCLES = 20 };

Triple smoke_cell_size(const Smoke *smoke, Grid grid)
{
    Triple size = grid_ratio(smoke->grid, grid);
    for (int axis = 0; axis < 3; axis++) size.at[axis] *= (float)smoke->cell_size;
    return size;
}

Triple grid_ratio(Grid other, Grid grid)
{
    Triple ratio;
    for (int axis = 0; axis < 3; axis++) ratio.at[axis] = (float)other.cells[axis] / (float)grid.cells[axis];
    return ratio;
}

static bool check_fit(const Compute *compute, const Scene *scene, const int cells[3], const int dye_cells[3],
                      Error *error)
{
    const int dimensions = scene->dimensions;
    const SmokeSettings *settings = &scene->smoke;
    const double plane = grid_plane_bytes(cells, dimensions), dye = 3 * grid_plane_bytes(dye_cells, dimensions);
    const double planes = 8 + (scene_has_liquid(scene) ? 2 : 0) + pressure_planes(scene) +
                          (scene->obstacles.count > 0) + (settings->advection == MACCORMACK ? 3 : 0) +
                          (settings->viscosity > 0 ? 2 * dimensions : 0) + (settings->diffusivity > 0 ? 2 : 0);
    const int dye_copies = settings->dye_cells == scene->domain.cells ? 1
                           : settings->dye_advection == MACCORMACK    ? 3
                                                                      : 2;
    char what[160];
    snprintf(what, sizeof what, "a grid with domain.cells = %d and smoke.dye_cells = %d", scene->domain.cells,
             settings->dye_cells);
    return compute_fits(compute, plane * planes + dye * dye_copies, fmax(plane * pressure_planes(scene), dye), what,
                        error);
}

/* Well above all that the scene, its obstacles and a hand would bring. */
static float speed_limit(const Smoke *smoke)
{
    const Scene *scene = smoke->scene;
    double fastest = -1;
    for (const Movement *at = smoke->shapes->movements; at < smoke->shapes->movements + scene->obstacles.count; at++)
        if (at->has_moved) fastest = fmax(fastest, vector_length(at->velocity));
    return fastest < 0 ? INFINITY : (float)(4 * (fastest + scene_usual_speed(scene) + scene_longest_side(scene)));
}

void smoke_place_obstacles(Smoke *smoke)
{
    const Shapes *shapes = smoke->shapes;
    if (smoke->obstacle_changes == shapes->obstacle_changes) return;
    smoke->obstacle_changes = shapes->obstacle_changes;
    smoke->fastest = speed_limit(smoke);
    if (!shapes->obstacle_count) compute_release(smoke->compute, &smoke->open);
    if (shapes->obstacle_count && !smoke->open) smoke->open = grid_buffer(smoke->compute, smoke->grid, 1);
    if (smoke->open)
        LAUNCH(smoke_kernels(smoke), "compute_apertures", grid_extent(smoke->grid, 1), smoke->open, smoke->grid,
               smoke_cell_size(smoke, smoke->grid), shapes->store, shapes->obstacle_count);
    for (int i = 0; i < COUNT_OF(smoke->links); i++) smoke->links_are_fresh[i] = false;
    if (smoke->scene->solver == SOLVER_SMOKE) pressure_weigh(smoke);
}

static void allocate(Smoke *smoke)
{
    Compute *compute = smoke->compute;
    smoke->velocity = grid_buffer(compute, smoke->grid, 3);
    smoke->spare = grid_buffer(compute, smoke->grid, 3);
    smoke->heat = grid_buffer(compute, smoke->grid, 1);
    smoke->pressure = grid_buffer(compute, smoke->grid, 1);
    smoke->dye = grid_buffer(compute, smoke->dye_grid, 3);
    if (grid_cell_count(&smoke->dye_grid) != grid_cell_count(&smoke->grid))
        smoke->spare_dye = grid_buffer(compute, smoke->dye_grid, 3);
    if (smoke->scene->solver == SOLVER_LEVELSET) smoke->level = grid_buffer(compute, smoke->grid, 1);
    smoke->rows = compute_buffer(compute, (size_t)smoke->grid.cells[1] * (size_t)smoke->grid.cells[2] * sizeof(float));
}

Smoke *smoke_create(const Shapes *shapes, Error *error)
{
    Compute *compute = shapes->compute;
    const Scene *scene = shapes->scene;
    int cells[3], dye_cells[3], periodic[3] = {0};
    scene_cells(scene, scene->domain.cells, cells);
    for (int axis = 0; axis < 3; axis++) {
        const double finer = (double)scene->smoke.dye_cells / scene->domain.cells;
        dye_cells[axis] = axis < scene->dimensions ? (int)lround(cells[axis] * finer) : 1;
        periodic[axis] = axis < scene->dimensions && scene->walls[2 * axis].type == WALL_PERIODIC;
    }
    if (!check_fit(compute, scene, cells, dye_cells, error)) return NULL;

    Smoke *smoke = malloc(sizeof *smoke);
    if (!smoke) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    *smoke = (Smoke){.compute = compute,
                     .scene = scene,
                     .shapes = shapes,
                     .dimensions = scene->dimensions,
                     .grid = grid_make(cells, periodic, scene->dimensions),
                     .dye_grid = grid_make(dye_cells, periodic, scene->dimensions),
                     .cell_size = scene_cell_size(scene)};
    allocate(smoke);
    pressure_create(smoke);
    smoke_reset(smoke);
    if (compute_finish(compute, error)) return smoke;
    smoke_destroy(smoke);
    return NULL;
}

void smoke_destroy(Smoke *smoke)
{
    if (!smoke) return;
    cl_mem *const buffers[] = {&smoke->velocity, &smoke->heat,      &smoke->pressure,    &smoke->dye,   &smoke->open,
                               &smoke->spare,    &smoke->spare_dye, &smoke->rows,        &smoke->level, &smoke->room,
                               &smoke->window,   &smoke->reversed,  &smoke->reversed_dye};
    fire_put_out(smoke);
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(smoke->compute, buffers[i]);
    for (int i = 0; i < COUNT_OF(smoke->links); i++) compute_release(smoke->compute, &smoke->links[i]);
    pressure_destroy(smoke);
    free(smoke);
}

static bool holds_heat(const Scene *scene)
{
    bool found = false;
    for (int wall = 0; wall < scene->wall_count; wall++) found |= !isnan(scene->walls[wall].temperature);
    for (int i = 0; i < scene->obstacles.count; i++) found |= !isnan(scene->obstacles.at[i].temperature);
    return found;
}

void smoke_reset(Smoke *smoke)
{
    /* The spares too: NaN may linger in their padding. */
    cl_mem const fields[] = {smoke->velocity,  smoke->heat,     smoke->pressure,     smoke->dye,          smoke->spare,
                             smoke->spare_dye, smoke->reversed, smoke->reversed_dye, smoke->solver.levels};
    for (int i = 0; i < COUNT_OF(fields); i++)
        if (fields[i]) compute_clear(smoke->compute, fields[i]);
    fire_put_out(smoke);
    smoke->obstacle_changes = -1;
    smoke_place_obstacles(smoke);
    smoke->mapping = MAPPED_NOTHING;
    smoke->steps = 0;
    smoke->has_dye = false;
    smoke->has_heat = holds_heat(smoke->scene);
    paint_fills(smoke, false);
    smoke->awaits_outline = true;
    for (Quantity quantity = QUANTITY_VELOCITY; quantity <= QUANTITY_DYE; quantity++) paint_sources(smoke, quantity);
    walls_apply(smoke, QUANTITY_VELOCITY, smoke->velocity);
    walls_apply(smoke, QUANTITY_HEAT, smoke->heat);
}

static void confine(Smoke *smoke)
{
    const SmokeSettings *settings = &smoke->scene->smoke;
    const FireSettings *fire = &smoke->scene->fire;
    const double flame_swirl = smoke->fuel ? fire->vorticity : 0;
    if (settings->vorticity == 0 && flame_swirl == 0) return;
    Program *program = smoke_kernels(smoke);
    LAUNCH(program, "compute_vorticity", grid_extent(smoke->grid, 2), smoke->spare, smoke->velocity, smoke->grid);
    LAUNCH(program, "confine_vorticity", grid_extent(smoke->grid, 1), smoke->velocity, smoke->spare, smoke->grid,
           (float)(settings->vorticity * settings->time_step), smoke->heat, (float)(flame_swirl * settings->time_step),
           (float)fmax(fire->ignition - settings->ambient, 1));
}

/* Half of the last pressure acts where the fluid starts and half where it arrives. With all of it on arrival, swirls
 * would lose energy in proportion to the step. */
void smoke_begin_step(Smoke *smoke)
{
    Compute *compute = smoke->compute;
    compute_stage(compute, "pressure");
    smoke_place_obstacles(smoke);
    if (smoke->steps == 0) pressure_project(smoke, STARTING_CYCLES, false);

    compute_stage(compute, "advect");
    advect_trace(smoke, smoke->scene->smoke.advection);
    compute_stage(compute, "forces");
    confine(smoke);
    pressure_push_half(smoke);
    walls_apply(smoke, QUANTITY_VELOCITY, smoke->velocity);
    compute_stage(compute, "advect");
    advect_velocity(smoke);
    if (smoke->has_heat) advect_plane(smoke, QUANTITY_HEAT, smoke->heat, smoke->scene->smoke.cooling);
    if (smoke->fuel) {
        walls_apply(smoke, QUANTITY_FUEL, smoke->fuel);
        advect_plane(smoke, QUANTITY_FUEL, smoke->fuel, 0);
    }
    compute_stage(compute, "forces");
    if (smoke->awaits_outline && smoke->shapes->sees_visitor) paint_fills(smoke, true);
    smoke->awaits_outline &= !smoke->shapes->sees_visitor;
}

void smoke_add_forces(Smoke *smoke)
{
    const SmokeSettings *settings = &smoke->scene->smoke;
    const bool is_liquid = smoke->scene->solver == SOLVER_LEVELSET;
    Triple lift = {0}, fall = {0};
    for (int axis = 0; axis < smoke->dimensions; axis++) {
        const double gained = smoke->scene->domain.gravity.at[axis] * settings->time_step;
        if (is_liquid) fall.at[axis] = (float)gained;
        if (!is_liquid && smoke->has_heat) lift.at[axis] = (float)(-gained * settings->expansion);
    }
    if (is_liquid || smoke->has_heat || settings->drag > 0)
        LAUNCH(smoke_kernels(smoke), "add_forces", grid_extent(smoke->grid, 1), smoke->velocity, smoke->heat,
               smoke->grid, (float)exp(-settings->drag * settings->time_step), lift, fall);
}

void smoke_end_step(Smoke *smoke)
{
    Compute *compute = smoke->compute;
    const SmokeSettings *settings = &smoke->scene->smoke;
    smoke->steps++;
    compute_stage(compute, "diffuse");
    if (smoke->has_heat) diffuse_heat(smoke);

    compute_stage(compute, "forces");
    paint_sources(smoke, QUANTITY_HEAT);
    paint_sources(smoke, QUANTITY_FUEL);
    if (smoke->fuel) fire_burn(smoke);
    if (smoke->has_heat) walls_apply(smoke, QUANTITY_HEAT, smoke->heat);
    smoke_add_forces(smoke);
    paint_sources(smoke, QUANTITY_VELOCITY);
    pressure_push_half(smoke);

    compute_stage(compute, "diffuse");
    diffuse_velocity(smoke);

    compute_stage(compute, "pressure");
    pressure_project(smoke, settings->pressure_cycles, true);

    /* Colour rides the new velocity, so a stroke shows its push in the same frame. */
    compute_stage(compute, "colour");
    if (smoke->has_dye) {
        advect_trace(smoke, settings->dye_advection);
        walls_apply(smoke, QUANTITY_DYE, smoke->dye);
        advect_dye(smoke);
    }
    if (smoke->fuel) fire_add_soot(smoke);
    paint_sources(smoke, QUANTITY_DYE);
    compute_stage(compute, NULL);
}

/* Clamped look-ups can hold a flow that has blown up just short of NaN. No hand crosses the domain 60 times a second.
 */
static double runaway_speed(const Scene *scene)
{
    return 1000 * (scene_usual_speed(scene) + 60 * scene_longest_side(scene));
}

double smoke_max_speed(Smoke *smoke)
{
    const Extent rows = {1, smoke->grid.cells[1], smoke->grid.cells[2]};
    LAUNCH(smoke_kernels(smoke), "max_speed_in_rows", rows, smoke->rows, smoke->velocity, smoke->heat, smoke->grid);
    const float *squares = compute_map(smoke->compute, smoke->rows);
    double fastest = 0;
    for (int row = 0; squares && row < rows.y * rows.z && !isnan(fastest); row++)
        fastest = isnan(squares[row]) ? NAN : fmax(fastest, squares[row]);
    compute_unmap(smoke->compute, smoke->rows, squares);
    return sqrt(fastest) < runaway_speed(smoke->scene) ? sqrt(fastest) : NAN;
}
