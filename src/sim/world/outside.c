/* What peers send to a world. */
#include "core/base/numbers.h"
#include "sim/world/measures.h"

bool world_see_far(World *world, const Picture *picture, Error *error)
{
    return camera_input_take_picture(&world->far_camera, world->compute, picture, error);
}

bool world_push(World *world, const Picture *motion, Error *error)
{
    if (!camera_input_take_motion(&world->far_camera, world->compute, world->scene, motion, error)) return false;
    if (world_measure_motion(world, &world->far_camera).share > LEAST_VISITOR) world->last_stirred = world_time(world);
    return true;
}

bool world_take_walls(World *world, const Picture *walls, Error *error)
{
    Shapes *shapes = world->shapes;
    if (shapes->uses_outline) return shapes_see_outline(shapes, walls, error) && shapes_refresh(shapes, error);
    return !world->smoke || world->scene->dimensions != 2 || shapes_replace_painting(shapes, walls, error);
}
