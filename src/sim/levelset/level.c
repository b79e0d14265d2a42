#include "sim/levelset/level.h"

#include <math.h>

#include "kernels/sim/grid/poisson.h"
#include "kernels/sim/levelset/phi.h"

static float cells_per_speed(const Smoke *smoke)
{
    return (float)(smoke->scene->smoke.time_step / smoke->cell_size);
}

/* As finish_sum. */
static void measure(Smoke *smoke, int what, int slot, float keep, float scale)
{
    LAUNCH(smoke_kernels(smoke), "measure_liquid", grid_extent(smoke->grid, 0), smoke->level, smoke->grid, smoke->room,
           smoke_solids(smoke).count, smoke->solver.sums, what, smoke->velocity, cells_per_speed(smoke),
           walls_open(smoke->scene));
    pressure_collect(smoke, slot, keep, scale);
}

static void reshape(Smoke *smoke, Shape shape, float sign)
{
    LAUNCH(smoke_kernels(smoke), "combine_with_shape", grid_extent(smoke->grid, 0), smoke->level, smoke->grid,
           smoke_cell_size(smoke, smoke->grid), smoke->shapes->store,
           shape_through_walls(smoke, shape, 2 * PHI_LIMIT * (float)smoke->cell_size), sign);
}

/* What is added or taken between these two changes the volume that is kept. */
static void begin_change(Smoke *smoke)
{
    measure(smoke, MEASURE_VOLUME, SUM_TARGET_VOLUME, 1, -1);
}

static void end_change(Smoke *smoke)
{
    measure(smoke, MEASURE_VOLUME, SUM_TARGET_VOLUME, 1, 1);
    walls_apply(smoke, QUANTITY_PLAIN, smoke->level);
}

static void fill(Smoke *smoke, bool of_outline)
{
    const Parts *fills = &smoke->scene->fills;
    for (const Part *part = fills->at; part < fills->at + fills->count; part++)
        if (part->outline == of_outline) reshape(smoke, shapes_find(smoke->shapes, part), 1);
}

void level_apply_sources(Smoke *smoke)
{
    const Parts *emitters = &smoke->scene->emitters, *sinks = &smoke->scene->sinks;
    const bool meets_visitor = smoke->awaits_outline && smoke->shapes->sees_visitor;
    const double time = (double)smoke->steps * smoke->scene->smoke.time_step;
    if (!emitters->count && !sinks->count && !meets_visitor) return;
    begin_change(smoke);
    if (meets_visitor) {
        fill(smoke, true);
        paint_fills(smoke, true);
        smoke->awaits_outline = false;
    }
    for (const Part *part = emitters->at; part < emitters->at + emitters->count; part++)
        if (part_acts(part, time)) reshape(smoke, shapes_find(smoke->shapes, part), 1);
    for (const Part *part = sinks->at; part < sinks->at + sinks->count; part++)
        if (part_acts(part, time)) reshape(smoke, shapes_find(smoke->shapes, part), -1);
    end_change(smoke);
}

void levelset_pour(Smoke *smoke, Shape shape, const float velocity[3], const float dye[3])
{
    static const Part plain = {0};
    begin_change(smoke);
    reshape(smoke, shape, 1);
    end_change(smoke);
    paint_shape(smoke, QUANTITY_VELOCITY, &plain, shape, velocity);
    if (smoke->has_dye) paint_shape(smoke, QUANTITY_DYE, &plain, shape, dye);
}

static void measure_room(Smoke *smoke)
{
    if (!smoke->open) return;
    if (!smoke->room) smoke->room = grid_buffer(smoke->compute, smoke->grid, 1);
    LAUNCH(smoke_kernels(smoke), "compute_open_fractions", grid_extent(smoke->grid, 0), smoke->room, smoke->grid,
           smoke->open);
    walls_apply(smoke, QUANTITY_PLAIN, smoke->room);
}

void level_place_obstacles(Smoke *smoke)
{
    if (smoke->obstacle_changes == smoke->shapes->obstacle_changes) return;
    smoke_place_obstacles(smoke);
    measure_room(smoke);
}

void levelset_reset(Smoke *smoke)
{
    measure_room(smoke);
    LAUNCH(smoke_kernels(smoke), "clear_phi", grid_extent(smoke->grid, 0), smoke->level, smoke->grid);
    fill(smoke, false);
    measure(smoke, MEASURE_VOLUME, SUM_TARGET_VOLUME, 0, 1);
    walls_apply(smoke, QUANTITY_PLAIN, smoke->level);
    level_apply_sources(smoke);
}

void level_move(Smoke *smoke)
{
    Program *program = smoke_kernels(smoke);
    const Extent cells = grid_extent(smoke->grid, 0);
    const int open_walls = walls_open(smoke->scene);
    if (open_walls) measure(smoke, MEASURE_OUTFLOW, SUM_TARGET_VOLUME, 1, -1);
    advect_plane(smoke, QUANTITY_PLAIN, smoke->level, 0);
    if (open_walls)
        LAUNCH(program, "let_air_in", cells, smoke->level, smoke->grid, smoke->velocity, cells_per_speed(smoke),
               open_walls);
    for (int pass = 0; pass < 2; pass++) {
        cl_mem from = pass ? smoke->spare : smoke->level, to = pass ? smoke->level : smoke->spare;
        walls_apply(smoke, QUANTITY_PLAIN, from);
        LAUNCH(program, "reinitialise", cells, to, from, smoke->grid, smoke->room, smoke_solids(smoke).count);
    }
    if (smoke->scene->smoke.keep_volume) {
        measure(smoke, MEASURE_VOLUME, SUM_VOLUME, 0, 1);
        measure(smoke, MEASURE_AREA, SUM_AREA, 0, 1);
        LAUNCH(program, "restore_volume", cells, smoke->level, smoke->grid, smoke->solver.sums);
    }
    walls_apply(smoke, QUANTITY_PLAIN, smoke->level);
}

void level_colour_air(Smoke *smoke)
{
    LAUNCH(smoke_kernels(smoke), "extrapolate_dye", grid_extent(smoke->grid, 0), smoke->spare, smoke->dye, smoke->level,
           smoke->grid);
    swap_buffers(&smoke->dye, &smoke->spare);
}

static double read_volume(Smoke *smoke, int slot)
{
    float cells = 0;
    compute_read(smoke->compute, smoke->solver.sums, slot * sizeof cells, sizeof cells, &cells);
    return cells * pow(smoke->cell_size, smoke->dimensions);
}

double levelset_volume(Smoke *smoke)
{
    measure(smoke, MEASURE_VOLUME, SUM_VOLUME, 0, 1);
    return read_volume(smoke, SUM_VOLUME);
}

bool levelset_regrid(Smoke *smoke, Error *error)
{
    const double volume = read_volume(smoke, SUM_TARGET_VOLUME);
    if (!smoke_regrid(smoke, error)) return false;
    measure_room(smoke);
    const float cells = (float)(volume / pow(smoke->cell_size, smoke->dimensions));
    compute_write(smoke->compute, smoke->solver.sums, SUM_TARGET_VOLUME * sizeof cells, sizeof cells, &cells);
    return compute_check(smoke->compute, error);
}
