/* A world whose domain follows the shape of its screen. All that is in the domain is stretched along with it. */
#include <stdlib.h>
#include <string.h>

#include "core/scene/screen_shape.h"
#include "sim/world/inbetween.h"
#include "sim/world/state.h"
#include "sim/world/world.h"

bool world_would_reshape(const World *world, double aspect)
{
    const DomainSettings next = domain_on_screen(world->written, aspect);
    const double *size = world->scene->domain.size.at;
    return next.size.at[0] != size[0] || next.size.at[1] != size[1];
}

static void take_aspect(World *world, double aspect)
{
    world->written->screen_aspect = world->scene->screen_aspect = aspect;
    world->cameras[LOCAL_CAMERA].framing.screen_aspect = aspect;
}

/* The canvas has square pixels, so it is made anew. */
static bool stretch_painting(Shapes *shapes, Error *error)
{
    Picture old = shapes->sdfs[SDF_PAINTING].picture;
    if (!old.rgba) return true;
    const uint8_t *pixels = old.rgba;
    if (!(old.rgba = malloc(picture_bytes(&old)))) return OUT_OF_MEMORY(error);
    memcpy(old.rgba, pixels, picture_bytes(&old));
    shapes_clear_painting(shapes);
    const bool good = shapes_replace_painting(shapes, &old, error);
    free(old.rgba);
    return good;
}

/* Obstacles are at their new places at once, since as a motion that would fling the fluid. Floating bodies go with
 * the water. */
static bool move_shapes(Shapes *shapes, const double stretch[2], Error *error)
{
    const Parts *obstacles = &shapes->scene->obstacles;
    for (int i = 0; i < obstacles->count; i++) {
        ObstacleMotion *motion = &shapes->obstacle_motions[i];
        const Shape bounds = shapes_bounds(shapes, &obstacles->at[i]);
        for (int axis = 0; axis < 2; axis++) {
            if (part_floats(&obstacles->at[i]))
                motion->lag[axis] = stretch[axis] * (motion->keys[axis] + motion->lag[axis]) - bounds.centre[axis];
            motion->keys[axis] = bounds.centre[axis];
        }
    }
    /* For this once, the host's poses of bodies replace the device's. */
    const bool device_moves_bodies = shapes->device_moves_bodies;
    shapes->device_moves_bodies = false;
    const bool good = stretch_painting(shapes, error) && shapes_refresh(shapes, error);
    shapes->device_moves_bodies = device_moves_bodies;
    return good;
}

static bool take_domain(World *world, double aspect, double stretch[2], Error *error)
{
    const Numbers before = world->scene->domain.size;
    take_aspect(world, aspect);
    world_evaluate_scene(world, world->acted_time);
    for (int axis = 0; axis < 2; axis++) stretch[axis] = world->scene->domain.size.at[axis] / before.at[axis];
    return move_shapes(world->shapes, stretch, error);
}

bool world_set_screen(World *world, double aspect, Error *error)
{
    const double before = world->written->screen_aspect;
    if (!world_would_reshape(world, aspect)) {
        take_aspect(world, aspect);
        return true;
    }
    Fluid *fluid = world->fluid;
    if (!fluid->type->regrid) return REFUSE(error, "this fluid cannot change its grid while it runs");
    double stretch[2];
    inbetween_forget(world);
    if (!take_domain(world, aspect, stretch, error) || !fluid->type->regrid(fluid, error)) {
        Error later;
        take_domain(world, before, stretch, &later);
        return false;
    }
    if (world->steps == 0) return world_reset(world, error);
    /* Water's first step on a new grid differs from the others, which a checkpoint does not hold. */
    world->is_just_reshaped = scene_has(world->scene, FLUID_OWN_TIME_STEP);
    for (int i = 0; i < MAX_CONTROLS; i++) control_reset(&world->controls[i], world->compute);
    return particles_stretch(&world->particles, stretch, error);
}
