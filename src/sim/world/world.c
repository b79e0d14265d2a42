/* Making a world, and changing it as a whole. */
#include "sim/world/world.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/assert.h"
#include "core/scene/storage.h"
#include "sim/fluids/table.h"
#include "sim/world/drag.h"
#include "sim/world/inbetween.h"
#include "sim/world/state.h"

enum { WARM_UP_PIXELS = 64 };

static bool create_fluid(World *world, Error *error)
{
    const FluidType *type = fluid_type_for(world->scene);
    if (!type) return FAIL(error, "no solver serves this scene");
    ASSERT(type->size >= sizeof(Fluid));
    if (!(world->fluid = calloc(1, type->size))) return OUT_OF_MEMORY(error);
    *world->fluid = (Fluid){type, world->shapes, world->scene};
    return type->create(world->fluid, error);
}

static bool record_runs(World *world, Error *error)
{
    for (int i = 0; i < world->scene->control_count; i++) {
        const ControlSettings *settings = &world->scene->controls[i];
        if (settings->run[0] && !recording_make(&world->controls[i].recording, world->shapes, settings, error))
            return false;
    }
    return true;
}

static bool create_parts(World *world, const Scene *scene, PictureReader reader, Error *error)
{
    if (!(world->written = scene_clone_with_room_for_drives(scene, error)) ||
        !(world->scene = scene_clone_with_room_for_drives(scene, error)))
        return false;
    world->cameras[LOCAL_CAMERA].framing.screen_aspect = scene->screen_aspect;
    world_evaluate_scene(world, 0);
    return (world->shapes = shapes_create(world->compute, world->scene, reader, error)) && record_runs(world, error) &&
           create_fluid(world, error) && particles_create(&world->particles, world->fluid, error);
}

World *world_create_with(Compute *compute, const Scene *scene, PictureReader reader, Quality quality, Error *error)
{
    World *world = calloc(1, sizeof *world);
    if (!world) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    world->compute = compute;
    world->quality = quality;
    world->last_stirred = -INFINITY;
    if (create_parts(world, scene, reader, error)) return world;
    world_destroy(world);
    return NULL;
}

World *world_create(Compute *compute, const Scene *scene, Error *error)
{
    return world_create_with(compute, scene, NULL, quality_at(RUNG_MEDIUM), error);
}

void world_destroy(World *world)
{
    if (!world) return;
    inbetween_release(world);
    ripple_field_release(&world->ripples, world->compute);
    for (int i = 0; i < CAMERAS; i++) camera_input_destroy(&world->cameras[i], world->compute);
    portrait_release(&world->portrait, world->compute);
    particles_release(&world->particles);
    if (world->fluid) world->fluid->type->destroy(world->fluid);
    free(world->fluid);
    for (int i = 0; i < MAX_CONTROLS; i++) control_release(&world->controls[i], world->compute);
    shapes_destroy(world->shapes);
    free(world->strokes);
    free(world->scene);
    free(world->written);
    free(world);
}

bool world_reset(World *world, Error *error)
{
    inbetween_forget(world);
    ripple_field_release(&world->ripples, world->compute);
    world->steps = 0;
    world->is_half_read = world->is_just_reshaped = false;
    world->last_stirred = -INFINITY;
    world->stroke_count = 0;
    drag_undo(world);
    world_animate(world, 0);
    shapes_clear_painting(world->shapes);
    shapes_reset_motion(world->shapes);
    for (int i = 0; i < MAX_CONTROLS; i++) control_reset(&world->controls[i], world->compute);
    return shapes_refresh(world->shapes, error) && world->fluid->type->reset(world->fluid, error) &&
           particles_reset(&world->particles, error);
}

bool world_set(World *world, const char *assignment, Error *error)
{
    Scene *before = scene_clone(world->written, error);
    bool good = before && scene_set_live(world->written, assignment, error);
    if (good) {
        world_evaluate_scene(world, world_time(world));
        good = shapes_refresh(world->shapes, error);
        if (!good) scene_copy(world->written, before);
        if (!good) world_evaluate_scene(world, world_time(world));
    }
    free(before);
    return good;
}

static bool regrid(World *world, Error *error)
{
    Fluid *fluid = world->fluid;
    inbetween_forget(world);
    if (!fluid->type->regrid) return REFUSE(error, "this fluid cannot change its grid while it runs");
    return shapes_refresh(world->shapes, error) && fluid->type->regrid(fluid, error);
}

bool world_change_quality(World *world, Quality quality, Error *error)
{
    const Scene *scene = world->scene;
    const Quality before = world->quality;
    const int cells = scene->domain.cells, dye_cells = scene->smoke.dye_cells;
    world->quality = quality;
    world_evaluate_scene(world, world_time(world));
    const bool keeps_dye_grid = !scene_has(scene, FLUID_FINE_DYE) || dye_cells == scene->smoke.dye_cells;
    if (cells == scene->domain.cells && keeps_dye_grid) return true;
    if (regrid(world, error)) {
        world->was_regridded = true;
        return true;
    }
    Error later;
    world->quality = before;
    world_evaluate_scene(world, world_time(world));
    shapes_refresh(world->shapes, &later);
    return false;
}

/* Two pictures, since optical flow needs a pair. */
static bool warm_up_camera(World *world, Error *error)
{
    uint8_t black[WARM_UP_PIXELS * WARM_UP_PIXELS * 4] = {0};
    const Picture picture = {WARM_UP_PIXELS, WARM_UP_PIXELS, black};
    for (int frame = 0; frame < 2; frame++)
        if (!world_feed_camera(world, &picture, frame, error) ||
            !world_feed_masked_camera(world, &picture, frame, error))
            return false;
    return true;
}

bool world_warm_up(World *world, bool with_camera, Error *error)
{
    Fluid *fluid = world->fluid;
    CameraInput *camera = &world->cameras[LOCAL_CAMERA];
    const int64_t pictures_seen = camera->pictures_seen;
    if (with_camera && !warm_up_camera(world, error)) return false;
    const Tool last_tool = scene_has(world->scene, FLUID_LIQUID) ? TOOL_DROP : TOOL_BRUSH;
    for (Tool tool = TOOL_BRUSH; tool <= last_tool; tool++)
        world_stroke(world, (Stroke){.to = {0.5F, 0.5F}, .seconds = 1, .ink = 1, .tool = tool});
    if (!world_step(world, error) || (fluid->type->warm_up && !fluid->type->warm_up(fluid, error))) return false;
    double speed;
    world_max_speed(world, &speed, error);

    camera_input_destroy(camera, world->compute);
    camera->pictures_seen = pictures_seen;
    portrait_release(&world->portrait, world->compute);
    world->signals.has_camera = false;
    world_evaluate_scene(world, 0);
    return shapes_set_outline(world->shapes, NULL, error) && world_reset(world, error) &&
           compute_finish(world->compute, error);
}
