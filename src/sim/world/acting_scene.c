/* From the scene as it is written to the scene as it acts at a moment. */
#include "core/scene/keyframes.h"
#include "core/scene/screen_shape.h"
#include "sim/world/state.h"

void world_animate(World *world, double time)
{
    world->acted_time = world->signals.time = time;
    keyframes_apply(world->scene, time);
    drives_apply(world->scene, &world->signals);
    const Fluid *fluid = world->fluid;
    if (!fluid || !fluid->type->focus_offset || scene_followed(world->scene) < 0) return;
    double offset[2];
    fluid->type->focus_offset(fluid, offset);
    for (int k = 0; k < 2; k++)
        world->scene->orbit.target.at[2 * k] = world->written->orbit.target.at[2 * k] + offset[k];
}

void world_evaluate_scene(World *world, double time)
{
    scene_copy(world->scene, world->written);
    quality_apply(world->scene, world->written, world->quality);
    scene_fit_screen(world->scene);
    world_animate(world, time);
}
