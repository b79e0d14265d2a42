/* A world's fields and surface, whichever solver has them. */
#include <stdlib.h>

#include "levelset/levelset.h"
#include "smoke/fields.h"
#include "water/fields.h"
#include "world/world.h"

bool world_read_field(World *world, FieldName name, Field *field, Error *error)
{
    return world->water ? water_read_field(world->water, name, field, error)
                        : smoke_read_field(world->smoke, name, field, error);
}

cl_mem world_window(World *world, WindowContent content, const int low[3], const int cells[3])
{
    return world->water ? water_window(world->water, content, low, cells)
                        : smoke_window(world->smoke, content, low, cells);
}

double world_liquid_volume(World *world)
{
    return world->water ? water_totals(world->water).volume : levelset_volume(world->smoke);
}

Surface *world_surface(World *world, Error *error)
{
    return world->water ? surface_create(world->water, error) : surface_create_on_grid(world->smoke, error);
}
