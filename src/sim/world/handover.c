#include "sim/world/handover.h"

#include <string.h>

#include "core/base/assert.h"
#include "sim/world/state.h"

bool scene_can_take_fluid(const Scene *to, const Scene *from)
{
    return to->solver == from->solver && to->dimensions == from->dimensions && !scene_has(to, FLUID_LIQUID);
}

bool world_take_fluid(World *world, World *from, Error *error)
{
    Fluid *fluid = world->fluid;
    if (!scene_can_take_fluid(world->scene, from->scene) || !fluid->type->take_over)
        return REFUSE(error, "this scene cannot go on with the fluid of the last");
    ASSERT(fluid->type == from->fluid->type);
    if (world->compute->context != from->compute->context) return true; /* another device cannot read it */
    fluid->type->take_over(fluid, from->fluid);
    world->last_stirred = 0; /* or the idle brushes would all paint over it at once */
    return compute_finish(world->compute, error) && compute_finish(from->compute, error);
}

bool world_replace_drives(World *world, const Scene *scene, Error *error)
{
    Scene *written = world->written;
    for (const Drive *drive = scene->drives; drive < scene->drives + scene->drive_count; drive++)
        if (!drive_check(written, drive, error)) return false;
    ASSERT((const char *)(written->drives + MAX_TRACKS) <= (const char *)written + written->bytes);
    written->drive_count = scene->drive_count;
    memmove(written->drives, scene->drives, (size_t)scene->drive_count * sizeof(Drive));
    world_evaluate_scene(world, world_time(world));
    return shapes_refresh(world->shapes, error);
}

void world_set_beats(World *world, double beats)
{
    world->signals.beats = beats;
    world->signals.has_tempo = true;
}
