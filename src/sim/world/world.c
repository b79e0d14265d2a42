#include "sim/world/world.h"

#include <math.h>
#include <stdlib.h>

#include "core/scene/keyframes.h"
#include "sim/lbm/fields.h"
#include "sim/lbm/tile_update.h"
#include "sim/levelset/levelset.h"
#include "sim/world/recording.h"

static bool create_solver(World *world, Error *error)
{
    const Scene *scene = world->scene;
    for (int i = 0; i < scene->control_count; i++)
        if (scene->controls[i].run[0] &&
            !recording_make(&world->controls[i].recording, world->shapes, &scene->controls[i], error))
            return false;
    if (scene_has_bodies(scene) && !(world->bodies = bodies_create(world->shapes, error))) return false;
    if (scene->sea_count && !(world->sea = sea_create(world->shapes, error))) return false;
    if (scene->solver == SOLVER_WATER) return (world->water = water_create(world->shapes, error)) != NULL;
    if (!(world->smoke = smoke_create(world->shapes, error))) return false;
    if (world->smoke->level) levelset_reset(world->smoke);
    return tracers_create(&world->tracers, world->compute, scene, error) &&
           (world->particles = particles_create(world->compute, scene, world->shapes, error)) &&
           particles_reset(world->particles, world->smoke, error);
}

void world_animate(World *world, double time)
{
    keyframes_apply(world->scene, world->acted_time = time);
    drives_apply(world->scene, &world->signals);
    if (!world->sea || scene_followed(world->scene) < 0) return;
    double way[2];
    region_way(world->sea, way);
    for (int k = 0; k < 2; k++) world->scene->orbit.target.at[2 * k] = world->written->orbit.target.at[2 * k] + way[k];
}

void world_act(World *world, double time)
{
    scene_copy(world->scene, world->written);
    quality_apply(world->scene, world->written, world->quality);
    world_animate(world, time);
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
    if (!(world->written = scene_clone(scene, error)) || !(world->scene = scene_clone(scene, error))) {
        world_destroy(world);
        return NULL;
    }
    world_act(world, 0);
    if ((world->shapes = shapes_create(compute, world->scene, reader, error)) && create_solver(world, error))
        return world;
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
    camera_input_destroy(&world->camera, world->compute);
    camera_input_destroy(&world->far_camera, world->compute);
    portrait_release(&world->portrait, world->compute);
    tracers_destroy(&world->tracers);
    particles_destroy(world->particles);
    smoke_destroy(world->smoke);
    water_destroy(world->water);
    sea_destroy(world->sea);
    bodies_destroy(world->bodies);
    for (int i = 0; i < MAX_CONTROLS; i++) control_release(&world->controls[i], world->compute);
    shapes_destroy(world->shapes);
    free(world->scene);
    free(world->written);
    free(world);
}

bool world_reset(World *world, Error *error)
{
    world->steps = 0;
    world->is_half_read = false;
    world->last_stirred = -INFINITY;
    world->stroke_count = 0;
    world_animate(world, 0);
    shapes_clear_painting(world->shapes);
    shapes_stand_still(world->shapes);
    for (int i = 0; i < MAX_CONTROLS; i++) control_reset(&world->controls[i], world->compute);
    if (!shapes_refresh(world->shapes, error)) return false;
    if (world->sea) sea_reset(world->sea);
    if (world->water) return water_reset(world->water, error);
    smoke_reset(world->smoke);
    if (world->smoke->level) levelset_reset(world->smoke);
    tracers_reset(&world->tracers);
    return particles_reset(world->particles, world->smoke, error) && compute_check(world->compute, error);
}

bool world_set(World *world, const char *assignment, Error *error)
{
    Scene *before = scene_clone(world->written, error);
    if (!before) return false;
    bool good = scene_set_live(world->written, assignment, error);
    if (good) {
        world_act(world, world_time(world));
        good = shapes_refresh(world->shapes, error);
        if (!good) scene_copy(world->written, before);
        if (!good) world_act(world, world_time(world));
    }
    free(before);
    return good;
}

bool world_change_quality(World *world, Quality quality, Error *error)
{
    const Quality before = world->quality;
    const int cells = world->scene->domain.cells, dye_cells = world->scene->smoke.dye_cells;
    world->quality = quality;
    world_act(world, world_time(world));
    if (cells == world->scene->domain.cells && (world->water || dye_cells == world->scene->smoke.dye_cells))
        return true;
    if (shapes_refresh(world->shapes, error) &&
        (world->water ? water_regrid(world->water, error)
                      : (world->smoke->level ? levelset_regrid : smoke_regrid)(world->smoke, error)))
        return world->was_regridded = true;
    Error later;
    world->quality = before;
    world_act(world, world_time(world));
    shapes_refresh(world->shapes, &later);
    return false;
}

bool world_warm_up(World *world, bool with_camera, Error *error)
{
    uint8_t black[64 * 64 * 4] = {0};
    const Picture picture = {64, 64, black};
    const int64_t pictures_seen = world->camera.pictures_seen;
    for (int frame = 0; frame < 2 && with_camera; frame++)
        if (!world_see(world, &picture, frame, error) || !world_see_masked(world, &picture, frame, error)) return false;
    for (Tool tool = world->water ? TOOL_DROP : TOOL_BRUSH;
         tool <= (scene_has_liquid(world->scene) ? TOOL_DROP : TOOL_BRUSH); tool++)
        world_stroke(world, (Stroke){.to = {0.5F, 0.5F}, .seconds = 1, .ink = 1, .tool = tool});
    double speed;
    if (!world_step(world, error) || (world->water && !tile_update_warm_up(world->water, error))) return false;
    world_max_speed(world, &speed, error);
    camera_input_destroy(&world->camera, world->compute);
    world->camera.pictures_seen = pictures_seen;
    portrait_release(&world->portrait, world->compute);
    world->signals.has_camera = false;
    world_act(world, 0);
    return shapes_see_outline(world->shapes, NULL, error) && world_reset(world, error) &&
           compute_finish(world->compute, error);
}

void world_stroke(World *world, Stroke stroke)
{
    if (world->stroke_count < MAX_STROKES_IN_STEP) world->strokes[world->stroke_count++] = stroke;
    world->last_stirred = world_time(world);
}

bool world_max_speed(World *world, double *speed, Error *error)
{
    *speed = world->water ? world_totals(world).max_speed : smoke_max_speed(world->smoke);
    return world_check_speed(world, *speed, error);
}

bool world_check_speed(const World *world, double speed, Error *error)
{
    if (!compute_check(world->compute, error)) return false;
    return !isnan(speed) || FAIL(error, "the fluid stopped being finite (NaN) by %.4g s; %s", world_time(world),
                                 world->water          ? "raise water.smagorinsky, or lower water.lattice_speed"
                                 : world->smoke->level ? "lower levelset.time_step or the forces"
                                                       : "lower smoke.vorticity, smoke.time_step or the forces");
}

bool world_within_budget(const World *world, Error *error)
{
    return !world->water || !world->water->at_budget ||
           FAIL(error,
                "the water has reached its memory budget of %g MB, and no more is added; raise water.memory, or use "
                "fewer cells",
                world->scene->water.memory);
}

const char *world_warning(World *world)
{
    const Scene *scene = world->scene;
    if (world->sea)
        return scene->water.levels > 1 ? "water.levels is reduced to 1, since a region of the sea is shallow" : NULL;
    if (world->water && world->water->tiles.levels < scene->water.levels)
        return "water.levels is reduced, since the grid cannot hold them: each side needs 4 × 2^levels cells, and a "
               "periodic one a multiple of 8 × 2^levels";
    if (!scene_has_liquid(scene) || scene->emitters.count || world_liquid_volume(world) > 0) return NULL;
    return scene->fills.count ? "there is no water: each [fill] lies inside an obstacle or outside the walls"
                              : "there is no water: the scene has no [fill] or [emitter]";
}
