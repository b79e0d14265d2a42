#include "sim/lbm/fields.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "core/compute/grid.h"
#include "core/compute/merge.h"
#include "sim/lbm/setting.h"
#include "sim/lbm/share.h"

static const char source[] = "kernels/sim/lbm/fields.cl";

static Triple lattice_gravity(const Water *water, int level)
{
    const LbmParameters physics = setting_physics_at(water, level);
    return (Triple){{physics.gravity[0], physics.gravity[1], physics.gravity[2]}};
}

cl_mem water_read_block(Water *water, BlockContent content, const int low[3], const int cells[3])
{
    const size_t bytes = sizeof(float[4]) * (size_t)cells[0] * (size_t)cells[1] * (size_t)cells[2];
    if (bytes > water->window_bytes || bytes < water->window_bytes / 2) {
        compute_release(water->compute, &water->window);
        water->window = compute_raw_buffer(water->compute, water->window_bytes = bytes);
    }
    compute_clear(water->compute, water->window);
    if (water->tiles.levels > 1 || content == BLOCK_APPEARANCE) halo_refresh_all(&water->tiles);
    const double unit = water_speed_unit(water);
    Block window = {(int)content,
                    {low[0], low[1], low[2]},
                    {cells[0], cells[1], cells[2]},
                    (float)unit,
                    (float)(water->scene->water.density * unit * unit / 3),
                    lattice_gravity(water, 0)};
    TILES_LAUNCH(&water->tiles, water_program(water, source), "read_block", water->window, window);
    for (int level = 1; level < water->tiles.levels; level++) {
        window.gravity = lattice_gravity(water, level);
        TILES_LAUNCH_SORT(&water->tiles, level, water_program(water, source), "read_coarse_block", water->window,
                          window, setting_ground(water));
    }
    merge_buffer(water->tiles.communicator, water->compute, water->window, bytes, MERGE_BITS);
    return water->window;
}

/* A slab at a time, so that the device never holds the whole domain. */
static bool read_channels(Water *water, BlockContent content, int first, int first_layer, Field *field, Error *error)
{
    const size_t in_layer = (size_t)field->cells[0] * (size_t)field->cells[1];
    const int layers = (int)clamp(1e6 / (double)in_layer, 1, field->cells[2]);
    float *to = field->values;
    for (int z = 0; z < field->cells[2]; z += layers) {
        const int cells[3] = {field->cells[0], field->cells[1], min_int(layers, field->cells[2] - z)};
        cl_mem window = water_read_block(water, content, (const int[3]){0, 0, first_layer + z}, cells);
        const float(*from)[4] = compute_map(water->compute, window);
        for (size_t cell = 0; from && cell < in_layer * (size_t)cells[2]; cell++)
            for (int channel = 0; channel < field->channels; channel++) *to++ = from[cell][first + channel];
        compute_unmap(water->compute, window, from);
    }
    compute_release(water->compute, &water->window);
    water->window_bytes = 0;
    return compute_check(water->compute, error);
}

static bool read_solid(Water *water, Field *field, Error *error)
{
    const size_t bytes = field_cell_count(field) * sizeof(float);
    if (!water->scene->obstacles.count) return true;
    if (!compute_fits(water->compute, (double)bytes, (double)bytes, "the field of solids", error)) return false;
    cl_mem solid = compute_raw_buffer(water->compute, bytes);
    const Extent cells = {field->cells[0], field->cells[1], field->cells[2]};
    LAUNCH(water_program(water, "kernels/sim/lbm/initialise.cl"), "mark_obstacles", cells, solid, cells.x,
           (float)water->cell_size, water->shapes->store, water->scene->obstacles.count);
    compute_read(water->compute, solid, 0, bytes, field->values);
    compute_release(water->compute, &solid);
    return compute_check(water->compute, error);
}

bool water_read_field(Water *water, FieldName name, Field *field, Error *error)
{
    return water_read_layers(water, name, 0, water->cells[2], field, error);
}

bool water_read_layers(Water *water, FieldName name, int first, int count, Field *field, Error *error)
{
    static const double most_cells = 1 << 28;
    if (name == FIELD_TEMPERATURE || name == FIELD_FUEL)
        return REFUSE(error, "water has no field \"%s\"", field_name(name));
    *field = (Field){water->dimensions, {water->cells[0], water->cells[1], count}, 1, NULL};
    field->channels = name == FIELD_VELOCITY ? water->dimensions : name == FIELD_DYE ? 3 : 1;
    if ((double)field->cells[0] * field->cells[1] * field->cells[2] > most_cells)
        return REFUSE(error,
                      "a field holds the whole domain, which may have at most %.0f cells for that; give --fields none",
                      most_cells);
    if (!field_allocate(field, error)) return false;
    const bool is_flow = name == FIELD_VELOCITY || name == FIELD_PRESSURE;
    if (name == FIELD_SOLID
            ? read_solid(water, field, error)
            : read_channels(water, is_flow ? BLOCK_FLOW : BLOCK_DYE, field->channels == 1 ? 3 : 0, first, field, error))
        return true;
    free(field->values);
    field->values = NULL;
    return false;
}

static void add_tallies(const Water *water, WaterTotals *totals, double cell_mass)
{
    const int(*tallies)[TALLIES] = compute_map(water->compute, water->tiles.tallies);
    /* Whole numbers, whose sums do not depend on their order. */
    double sums[3] = {0};
    for (int i = 0; tallies && i < water->tiles.starts[MOST_LEVELS]; i++)
        for (int k = 0; k < 3; k++) sums[k] += tallies[i][k];
    compute_unmap(water->compute, water->tiles.tallies, tallies);
    totals->liquid_updates += (int64_t)communicator_sum(water->tiles.communicator, sums[TALLY_UPDATES]);
    totals->mass_entered += communicator_sum(water->tiles.communicator, sums[TALLY_ENTERED]) * cell_mass / TALLY_UNIT;
    totals->mass_left += communicator_sum(water->tiles.communicator, sums[TALLY_LEFT]) * cell_mass / TALLY_UNIT;
}

WaterTotals water_totals(Water *water)
{
    WaterTotals totals = {
        .mass_entered = water->mass_entered, .mass_left = water->mass_left, .liquid_updates = water->liquid_updates};
    const size_t tile_rows = (size_t)water->tiles.shape[1] * (size_t)water->tiles.shape[2];
    const size_t row_count = (size_t)water->tiles.starts[MOST_LEVELS] * tile_rows;
    totals.mass_held = movers_held(water);
    totals.mass_flying = spray_mass(&water->spray);
    totals.mass = totals.mass_held + totals.mass_flying;
    if (row_count == 0) return totals;
    double cells = 0;
    cl_mem buffer = compute_buffer(water->compute, row_count * sizeof(float[4]));
    for (int level = 0; level < water->tiles.levels; level++)
        TILES_LAUNCH_SORT(&water->tiles, level, water_program(water, source), "sum_rows", buffer,
                          lattice_gravity(water, level));
    merge_buffer(water->tiles.communicator, water->compute, buffer, row_count * sizeof(float[4]), MERGE_BITS);
    const float(*rows)[4] = compute_map(water->compute, buffer);
    for (size_t row = 0; rows && row < row_count; row++) {
        const double size = 1 << water->dimensions * water->tiles.list[row / tile_rows].level;
        cells += size * ((double)rows[row][0] + rows[row][1]);
        totals.volume += size * rows[row][2];
        totals.max_speed = fmax(totals.max_speed, rows[row][3]);
    }
    compute_unmap(water->compute, buffer, rows);
    compute_release(water->compute, &buffer);

    const double cell_volume = pow(water->cell_size, water->dimensions),
                 cell_mass = cell_volume * water->scene->water.density;
    totals.mass += cells * cell_mass;
    totals.volume *= cell_volume;
    totals.max_speed = isfinite(totals.mass) ? sqrt(totals.max_speed) * water_speed_unit(water) : NAN;
    add_tallies(water, &totals, cell_mass);
    return totals;
}
