#include "sim/levelset/fields.h"

#include <stdlib.h>

#include "core/base/numbers.h"

cl_mem levelset_read_block(LevelSet *liquid, BlockContent content, const int low[3], const int cells[3])
{
    MacGrid *mac = &liquid->mac;
    BlockSource source = {content, mac->pressure, .phi = liquid->phi};
    if (content == BLOCK_HEAT)
        source.zero = mac->scene->smoke.ambient;
    else if (content == BLOCK_VELOCITY)
        source.zero = 1;
    else
        source.unit = mac_grid_pascals(mac);
    return mac_grid_read_block(mac, source, low, cells);
}

/* Frees a field that could not be finished, and returns false. */
static bool discard(Field *field)
{
    free(field->values);
    field->values = NULL;
    return false;
}

/* The fraction of each cell that is liquid: clamp(1/2 - φ, 0, 1) of what no obstacle covers. */
static bool read_fill(LevelSet *liquid, Field *field, Error *error)
{
    MacGrid *mac = &liquid->mac;
    Field open = {0};
    if (!mac_grid_read_raw(mac, QUANTITY_NEUMANN, liquid->phi, field, error)) return false;
    if (mac->apertures && !mac_grid_read_raw(mac, QUANTITY_NEUMANN, liquid->open_fractions, &open, error))
        return discard(field);
    for (size_t i = 0; i < field_cell_count(field); i++)
        field->values[i] = (float)clamp(0.5 - field->values[i], 0, 1) * (open.values ? open.values[i] : 1);
    free(open.values);
    return true;
}

static bool clear_air(LevelSet *liquid, Field *field, Error *error)
{
    Field fill = {0};
    if (!read_fill(liquid, &fill, error)) return discard(field);
    for (size_t i = 0; i < field_cell_count(field) * (size_t)field->channels; i++)
        if (fill.values[i / (size_t)field->channels] == 0) field->values[i] = 0;
    free(fill.values);
    return true;
}

bool levelset_read_field(LevelSet *liquid, FieldName name, Field *field, Error *error)
{
    MacGrid *mac = &liquid->mac;
    switch (name) {
    case FIELD_FILL: return read_fill(liquid, field, error);
    case FIELD_VELOCITY:
        return mac_grid_read_fluid(mac, QUANTITY_VELOCITY, mac->velocity, field, error) &&
               clear_air(liquid, field, error);
    case FIELD_PRESSURE: return mac_grid_read_pressure(mac, false, field, error) && clear_air(liquid, field, error);
    case FIELD_DYE:
        return mac_grid_read_fluid(mac, QUANTITY_DYE, mac->dye, field, error) && clear_air(liquid, field, error);
    case FIELD_SOLID: return mac_grid_read_solid(mac, field, error);
    default: return REFUSE(error, "a liquid has no field \"%s\"", field_name(name));
    }
}
