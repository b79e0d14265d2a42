#include "sim/grid/fields.h"

#include <stdlib.h>

#include "core/base/assert.h"

static bool read_planes(MacGrid *mac, cl_mem buffer, Grid grid, int channels, bool staggered, Field *field,
                        Error *error)
{
    *field = (Field){mac->dimensions, {grid.cells[0], grid.cells[1], grid.cells[2]}, channels, NULL};
    const float *planes = compute_map(mac->compute, buffer);
    const bool good = compute_check(mac->compute, error) && field_allocate(field, error);
    float *to = field->values;
    for (int row = 0; good && row < grid.cells[1] * grid.cells[2]; row++) {
        const float *start = planes + grid_index(&grid, 0, row % grid.cells[1], row / grid.cells[1]);
        for (int x = 0; x < grid.cells[0]; x++)
            for (int channel = 0; channel < channels; channel++) {
                const float *at = start + x + channel * grid.plane;
                *to++ = staggered ? (at[0] + at[grid.stride[channel]]) / 2 : *at;
            }
    }
    compute_unmap(mac->compute, buffer, planes);
    return good;
}

bool mac_grid_read_raw(MacGrid *mac, Quantity quantity, cl_mem buffer, Field *field, Error *error)
{
    return read_planes(mac, buffer, mac_grid_layout(mac, quantity), mac_grid_channels(mac, quantity),
                       quantity == QUANTITY_VELOCITY, field, error);
}

/* The solid fractions on the grid of `quantity`. Overwrites its scratch planes. */
static bool read_solid(MacGrid *mac, Quantity quantity, Field *field, Error *error)
{
    const Grid grid = mac_grid_layout(mac, quantity);
    cl_mem scratch = *mac_grid_scratch(mac, quantity);
    LAUNCH(mac->kernels, "compute_solid_fractions", grid_extent(grid, 0), scratch, grid, mac_grid_cell_size(mac, grid),
           mac->shapes->store, mac->shapes->obstacle_count);
    return read_planes(mac, scratch, grid, 1, false, field, error);
}

bool mac_grid_read_solid(MacGrid *mac, Field *field, Error *error)
{
    return read_solid(mac, QUANTITY_NEUMANN, field, error);
}

static bool is_solid(const Field *solid, size_t cell)
{
    return solid->values && solid->values[cell] >= 0.5F;
}

static double mean_over_fluid(const Field *field, const Field *solid)
{
    ASSERT(field->channels == 1);
    double sum = 0, count = 0;
    for (size_t i = 0; i < field_cell_count(field); i++) {
        if (is_solid(solid, i)) continue;
        sum += field->values[i];
        count++;
    }
    return count > 0 ? sum / count : 0;
}

static bool read_scaled(MacGrid *mac, Quantity quantity, cl_mem buffer, bool from_mean, double scale, Field *field,
                        Error *error)
{
    if (!mac_grid_read_raw(mac, quantity, buffer, field, error)) return false;
    Field solid = {0};
    if (mac->shapes->obstacle_count && !read_solid(mac, quantity, &solid, error)) {
        free(field->values);
        field->values = NULL;
        return false;
    }
    const double mean = from_mean ? mean_over_fluid(field, &solid) : 0;
    const size_t channels = (size_t)field->channels, count = field_cell_count(field) * channels;
    for (size_t i = 0; i < count; i++)
        field->values[i] = is_solid(&solid, i / channels) ? 0 : (float)((field->values[i] - mean) * scale);
    free(solid.values);
    return true;
}

bool mac_grid_read_fluid(MacGrid *mac, Quantity quantity, cl_mem buffer, Field *field, Error *error)
{
    return read_scaled(mac, quantity, buffer, false, 1, field, error);
}

bool mac_grid_read_pressure(MacGrid *mac, bool from_mean, Field *field, Error *error)
{
    return read_scaled(mac, QUANTITY_NEUMANN, mac->pressure, from_mean, mac_grid_pascals(mac), field, error);
}

double mac_grid_pascals(const MacGrid *mac)
{
    return mac->scene->smoke.density * mac->cell_size / mac_grid_time_step(mac);
}

cl_mem mac_grid_read_block(MacGrid *mac, BlockSource source, const int low[3], const int cells[3])
{
    ASSERT(cells[0] >= 0 && cells[1] >= 0 && cells[2] >= 0);
    const size_t bytes = sizeof(float[4]) * (size_t)cells[0] * (size_t)cells[1] * (size_t)cells[2];
    if (bytes > mac->block_bytes) {
        compute_release(mac->compute, &mac->block);
        mac->block = compute_raw_buffer(mac->compute, bytes);
        mac->block_bytes = bytes;
    }
    const Block block = {(int)source.content,
                         {low[0], low[1], low[2]},
                         {cells[0], cells[1], cells[2]},
                         .pressure_unit = (float)source.unit};
    const Extent extent = {cells[0], cells[1], cells[2]};
    LAUNCH(mac_grid_program(mac, "kernels/sim/grid/block.cl"), "copy_grid_block", extent, mac->block, block, mac->grid,
           source.content == BLOCK_APPEARANCE ? mac->dye : mac->velocity, source.scalar, (float)source.zero, source.phi,
           (int)(source.phi != NULL), mac->apertures, mac_grid_solids(mac).count);
    return mac->block;
}
