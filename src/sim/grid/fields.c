#include "sim/grid/fields.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "sim/grid/phases.h"

static bool read_planes(Smoke *smoke, cl_mem buffer, Grid grid, int channels, bool staggered, Field *field,
                        Error *error)
{
    *field = (Field){smoke->dimensions, {grid.cells[0], grid.cells[1], grid.cells[2]}, channels, NULL};
    const float *planes = compute_map(smoke->compute, buffer);
    const bool good = compute_check(smoke->compute, error) && field_allocate(field, error);
    float *to = field->values;
    for (int row = 0; good && row < grid.cells[1] * grid.cells[2]; row++) {
        const float *start = planes + grid_index(&grid, 0, row % grid.cells[1], row / grid.cells[1]);
        for (int x = 0; x < grid.cells[0]; x++)
            for (int channel = 0; channel < channels; channel++) {
                const float *at = start + x + channel * grid.plane;
                *to++ = staggered ? (at[0] + at[grid.stride[channel]]) / 2 : *at;
            }
    }
    compute_unmap(smoke->compute, buffer, planes);
    return good;
}

/* Borrows a spare plane of that grid. */
static bool read_solid(Smoke *smoke, Grid grid, cl_mem spare, Field *field, Error *error)
{
    LAUNCH(smoke_kernels(smoke), "compute_solid_fractions", grid_extent(grid, 0), spare, grid,
           smoke_cell_size(smoke, grid), smoke->shapes->store, smoke->shapes->obstacle_count);
    return read_planes(smoke, spare, grid, 1, false, field, error);
}

static bool is_closed(const Scene *scene)
{
    return !walls_open(scene) && scene->solver == SOLVER_SMOKE;
}

double smoke_pascals(const Smoke *smoke)
{
    return smoke->scene->smoke.density * smoke->cell_size / smoke->scene->smoke.time_step;
}

double smoke_mean_pressure(Smoke *smoke)
{
    if (!is_closed(smoke->scene)) return 0;
    const Grid *grid = &smoke->grid;
    const float *values = compute_map(smoke->compute, smoke->pressure);
    double sum = 0;
    for (int row = 0; values && row < grid->cells[1] * grid->cells[2]; row++)
        for (int x = 0; x < grid->cells[0]; x++)
            sum += values[grid_index(grid, x, row % grid->cells[1], row / grid->cells[1])];
    compute_unmap(smoke->compute, smoke->pressure, values);
    return sum / (double)grid_cell_count(grid);
}

cl_mem smoke_read_block(Smoke *smoke, BlockContent content, const int low[3], const int cells[3])
{
    const size_t bytes = sizeof(float[4]) * (size_t)cells[0] * (size_t)cells[1] * (size_t)cells[2];
    if (bytes > smoke->window_bytes) {
        compute_release(smoke->compute, &smoke->window);
        smoke->window = compute_raw_buffer(smoke->compute, smoke->window_bytes = bytes);
    }
    const bool is_heat = content == BLOCK_HEAT;
    const double unit = is_heat ? 1 : smoke_pascals(smoke);
    const double zero = is_heat                 ? smoke->scene->smoke.ambient
                        : content == BLOCK_FLOW ? -unit * smoke_mean_pressure(smoke)
                                                : 0;
    const Block window = {
        (int)content, {low[0], low[1], low[2]}, {cells[0], cells[1], cells[2]}, .pressure_unit = (float)unit};
    const Extent extent = {cells[0], cells[1], cells[2]};
    LAUNCH(smoke_program(smoke, "kernels/sim/grid/block.cl"), "copy_grid_block", extent, smoke->window, window,
           smoke->grid, content == BLOCK_APPEARANCE ? smoke->dye : smoke->velocity,
           is_heat ? smoke->heat : smoke->pressure, (float)zero, smoke->level, (int)(smoke->level != NULL), smoke->open,
           smoke_solids(smoke).count);
    return smoke->window;
}

static bool read_fill(Smoke *smoke, Field *field, Error *error)
{
    Field room = {0};
    bool good = read_planes(smoke, smoke->level, smoke->grid, 1, false, field, error) &&
                (!smoke->open || read_planes(smoke, smoke->room, smoke->grid, 1, false, &room, error));
    for (size_t i = 0; good && i < field_cell_count(field); i++)
        field->values[i] = (float)clamp(0.5 - field->values[i], 0, 1) * (room.values ? room.values[i] : 1);
    free(room.values);
    if (!good) free(field->values), field->values = NULL;
    return good;
}

static bool clear_air(Smoke *smoke, Field *field, Error *error)
{
    Field fill = {0};
    if (!read_fill(smoke, &fill, error)) return false;
    for (size_t i = 0; i < field_cell_count(field) * (size_t)field->channels; i++)
        if (fill.values[i / (size_t)field->channels] == 0) field->values[i] = 0;
    free(fill.values);
    return true;
}

/* Scales the values, and zeroes them in air, and in cells that are mostly solid. */
static bool finish_fluid_field(Smoke *smoke, FieldName name, double scale, Field *field, Error *error)
{
    Field solid = {0};
    const bool is_dye = name == FIELD_DYE;
    cl_mem spare = *smoke_spare_for(smoke, is_dye ? QUANTITY_DYE : QUANTITY_PLAIN);
    if ((smoke->level && !clear_air(smoke, field, error)) ||
        (smoke->shapes->obstacle_count &&
         !read_solid(smoke, is_dye ? smoke->dye_grid : smoke->grid, spare, &solid, error))) {
        free(field->values);
        field->values = NULL;
        return false;
    }
    const size_t count = field_cell_count(field) * (size_t)field->channels;
    double sum = 0, fluid_cells = 0;
    for (size_t i = 0; i < count && name == FIELD_PRESSURE && is_closed(smoke->scene); i++) {
        if (solid.values && solid.values[i] >= 0.5F) continue;
        sum += field->values[i];
        fluid_cells++;
    }
    const double mean = fluid_cells > 0 ? sum / fluid_cells : 0;
    for (size_t i = 0; i < count; i++) {
        const bool in_solid = solid.values && solid.values[i / (size_t)field->channels] >= 0.5F;
        field->values[i] = in_solid ? 0 : (float)((field->values[i] - mean) * scale);
    }
    free(solid.values);
    return true;
}

bool smoke_read_field(Smoke *smoke, FieldName name, Field *field, Error *error)
{
    const SmokeSettings *settings = &smoke->scene->smoke;
    if (smoke->level && (name == FIELD_TEMPERATURE || name == FIELD_FUEL))
        return REFUSE(error, "a liquid has no field \"%s\"", field_name(name));
    if (smoke->level && name == FIELD_FILL) return read_fill(smoke, field, error);
    switch (name) {
    case FIELD_VELOCITY:
        return read_planes(smoke, smoke->velocity, smoke->grid, smoke->dimensions, true, field, error) &&
               finish_fluid_field(smoke, name, 1, field, error);
    case FIELD_PRESSURE:
        return read_planes(smoke, smoke->pressure, smoke->grid, 1, false, field, error) &&
               finish_fluid_field(smoke, name, smoke_pascals(smoke), field, error);
    case FIELD_DYE:
        return read_planes(smoke, smoke->dye, smoke->dye_grid, 3, false, field, error) &&
               finish_fluid_field(smoke, name, 1, field, error);
    case FIELD_TEMPERATURE:
        if (!read_planes(smoke, smoke->heat, smoke->grid, 1, false, field, error)) return false;
        for (size_t i = 0; i < field_cell_count(field); i++) field->values[i] += (float)settings->ambient;
        return true;
    case FIELD_FUEL:
        if (!smoke->fuel) compute_clear(smoke->compute, smoke->spare);
        return read_planes(smoke, smoke->fuel ? smoke->fuel : smoke->spare, smoke->grid, 1, false, field, error) &&
               finish_fluid_field(smoke, name, 1, field, error);
    case FIELD_SOLID: return read_solid(smoke, smoke->grid, smoke->spare, field, error);
    default: return REFUSE(error, "smoke has no field \"%s\"", field_name(name));
    }
}
