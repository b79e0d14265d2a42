/* A world's fields and surface, whichever solver has them. */
#include <stdlib.h>

#include "sim/grid/fields.h"
#include "sim/lbm/fields.h"
#include "sim/levelset/levelset.h"
#include "sim/world/world.h"

bool world_read_field(World *world, FieldName name, Field *field, Error *error)
{
    if (name == FIELD_HEIGHT || name == FIELD_CURRENT)
        return world->sea ? sea_read_field(world->sea, name, field, error)
                          : REFUSE(error, "only a [sea] has the field \"%s\"", field_name(name));
    if (scene_is_sea_alone(world->scene)) return REFUSE(error, "alone, a sea has only the fields height and current");
    return world->water ? water_read_field(world->water, name, field, error)
                        : smoke_read_field(world->smoke, name, field, error);
}

cl_mem world_read_block(World *world, BlockContent content, const int low[3], const int cells[3])
{
    return world->water ? water_read_block(world->water, content, low, cells)
                        : smoke_read_block(world->smoke, content, low, cells);
}

WaterTotals world_totals(World *world)
{
    if (!scene_is_sea_alone(world->scene)) return water_totals(world->water);
    const SeaTotals sea = sea_totals(world->sea);
    return (WaterTotals){sea.volume * world->scene->water.density, .volume = sea.volume, .max_speed = sea.max_speed,
                         .liquid_updates = world->sea->steps * (int64_t)grid_cell_count(&world->sea->grid)};
}

double world_liquid_volume(World *world)
{
    return world->water ? world_totals(world).volume : levelset_volume(world->smoke);
}

Surface *world_surface(World *world, Error *error)
{
    return world->water ? surface_create(world->water, error) : surface_create_on_grid(world->smoke, error);
}
