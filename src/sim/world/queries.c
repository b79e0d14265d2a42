/* What the program may know of a world. None of these waits for the device. */
#include "sim/world/state.h"
#include "sim/world/world.h"

const Scene *world_scene(const World *world)
{
    return world->scene;
}

const Scene *world_written_scene(const World *world)
{
    return world->written;
}

Quality world_quality(const World *world)
{
    return world->quality;
}

Compute *world_compute(const World *world)
{
    return world->compute;
}

double world_time(const World *world)
{
    return world->fluid->type->clock(world->fluid).time;
}

double world_time_step(const World *world)
{
    return world->fluid->type->clock(world->fluid).time_step;
}

int64_t world_steps(const World *world)
{
    return world->steps;
}

const Signals *world_signals(const World *world)
{
    return &world->signals;
}

const CameraInput *world_camera(const World *world)
{
    return &world->cameras[LOCAL_CAMERA];
}
