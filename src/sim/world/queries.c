/* What the program may know of a world. None of these waits for the device. */
#include "core/base/assert.h"
#include "sim/fluids/table.h"
#include "sim/world/drag.h"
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

double world_last_input_time(const World *world)
{
    return world->last_stirred;
}

const Picture *world_painting(const World *world)
{
    return &world->shapes->sdfs[SDF_PAINTING].picture;
}

bool world_can_grab(const World *world, const float position[2])
{
    return drag_can_grab(world, position);
}

int world_control_particles(const World *world, int index)
{
    ASSERT(index >= 0 && index < world->scene->control_count);
    return control_particle_count(&world->controls[index], world->compute);
}

bool world_estimate_cost(const Scene *scene, double *steps_per_second, double *liquid_cells)
{
    const FluidType *type = fluid_type_for(scene);
    if (!type || !type->estimate_cost) return false;
    type->estimate_cost(scene, steps_per_second, liquid_cells);
    return true;
}
