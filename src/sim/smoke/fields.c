#include "sim/smoke/fields.h"

#include "sim/grid/boundary.h"
#include "sim/smoke/wet_paint.h"

/* The stored pressure that counts as zero: the mean in a closed domain, where only differences matter, and otherwise 0.
 * Waits for the device. */
static double reference_pressure(const Smoke *smoke)
{
    const MacGrid *mac = &smoke->mac;
    if (boundary_open_walls(mac)) return 0;
    const Grid *grid = &mac->grid;
    const float *values = compute_map(mac->compute, mac->pressure);
    double sum = 0;
    for (int row = 0; values && row < grid->cells[1] * grid->cells[2]; row++)
        for (int x = 0; x < grid->cells[0]; x++)
            sum += values[grid_index(grid, x, row % grid->cells[1], row / grid->cells[1])];
    compute_unmap(mac->compute, mac->pressure, values);
    return sum / (double)grid_cell_count(grid);
}

cl_mem smoke_read_block(Smoke *smoke, BlockContent content, const int low[3], const int cells[3])
{
    MacGrid *mac = &smoke->mac;
    BlockSource source = {content, mac->pressure, .unit = mac_grid_pascals(mac)};
    if (content == BLOCK_FLOW) source.zero = -source.unit * reference_pressure(smoke);
    if (content == BLOCK_HEAT)
        source = (BlockSource){content, smoke->temperature, .zero = mac->scene->smoke.ambient, .unit = 1};
    return mac_grid_read_block(mac, source, low, cells);
}

bool smoke_read_field(Smoke *smoke, FieldName name, Field *field, Error *error)
{
    MacGrid *mac = &smoke->mac;
    switch (name) {
    case FIELD_VELOCITY: return mac_grid_read_fluid(mac, QUANTITY_VELOCITY, mac->velocity, field, error);
    case FIELD_PRESSURE: return mac_grid_read_pressure(mac, !boundary_open_walls(mac), field, error);
    case FIELD_DYE:
        return mac_grid_read_fluid(mac, QUANTITY_DYE, mac->dye, field, error) &&
               (!smoke->coat || wet_paint_decode(smoke, field, error));
    case FIELD_TEMPERATURE:
        if (!mac_grid_read_raw(mac, QUANTITY_TEMPERATURE, smoke->temperature, field, error)) return false;
        for (size_t i = 0; i < field_cell_count(field); i++) field->values[i] += (float)mac->scene->smoke.ambient;
        return true;
    case FIELD_FUEL:
        if (!smoke->fuel) compute_clear(mac->compute, mac->scratch);
        return mac_grid_read_fluid(mac, QUANTITY_FUEL, smoke->fuel ? smoke->fuel : mac->scratch, field, error);
    case FIELD_SOLID: return mac_grid_read_solid(mac, field, error);
    default: return REFUSE(error, "smoke has no field \"%s\"", field_name(name));
    }
}
