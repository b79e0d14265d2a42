/* The order in which a world's parts take a step. */
#include "sim/levelset/levelset.h"
#include "sim/world/drag.h"
#include "sim/world/idle.h"
#include "sim/world/stir.h"
#include "sim/world/world.h"

static const double ink_drift = 0.2; /* of the palette in a second, for what moves before a camera */

static void stir(World *world, const Stroke *stroke)
{
    if (stroke->tool >= TOOL_WALL || (world->sea && stir_sea(world->sea, stroke, world_time(world))) ||
        scene_is_sea_alone(world->scene))
        return;
    if (world->water)
        stir_water(world->water, stroke);
    else
        (world->smoke->level ? stir_levelset : stir_smoke)(world->smoke, stroke);
}

static void apply_strokes(World *world)
{
    for (int i = 0; i < world->stroke_count; i++) stir(world, &world->strokes[i]);
    world->stroke_count = 0;
    for (int brush = 0; brush < world->scene->idle.brushes; brush++) {
        Stroke stroke;
        if (idle_stroke(world->scene, brush, world_time(world), world_time_step(world), world->last_stirred, &stroke))
            stir(world, &stroke);
    }
}

/* A stroke without ink, which the right button makes, erases. */
static bool paint_obstacles(World *world, Error *error)
{
    const StirSettings *settings = &world->scene->stir;
    if (!world->smoke || world->scene->dimensions != 2) return true;
    for (Stroke *stroke = world->strokes; stroke < world->strokes + world->stroke_count; stroke++) {
        if (stroke->tool == TOOL_BRUSH && settings->tool != HAND_STIRS)
            stroke->tool = settings->tool == HAND_BUILDS && stroke->ink > 0 ? TOOL_WALL : TOOL_ERASE;
        const bool erases = stroke->tool == TOOL_ERASE;
        if ((erases || stroke->tool == TOOL_WALL) &&
            !shapes_paint(world->shapes, stroke->from, stroke->to, settings->radius * (erases ? 0.6 : 0.3), erases,
                          error))
            return false;
    }
    return true;
}

static bool step_smoke(World *world, Error *error)
{
    float ink[3];
    stir_colour(&world->scene->stir, world_time(world) * ink_drift, ink);
    (world->smoke->level ? levelset_begin_step : smoke_begin_step)(world->smoke);
    const CameraView camera = {world->portrait.planes ? world->portrait.planes : world->camera.colour,
                               world->camera.colour_grid};
    portrait_step(&world->portrait, &world->camera, world->smoke);
    mirror_step(&world->camera, camera.colour, world->smoke, ink);
    mirror_step(&world->far_camera, world->far_camera.colour, world->smoke, ink);
    compute_stage(world->compute, "forces");
    apply_strokes(world);
    for (int i = 0; i < world->scene->control_count; i++)
        if (!control_grid(&world->controls[i], &world->scene->controls[i], world->smoke, error)) return false;
    (world->smoke->level ? levelset_end_step : smoke_end_step)(world->smoke);
    tracers_step(&world->tracers, world->smoke, world->steps);
    return particles_step(world->particles, world->smoke, camera, error);
}

static void step_sea(World *world)
{
    mirror_push_sea(&world->camera, world->sea);
    mirror_push_sea(&world->far_camera, world->sea);
    apply_strokes(world);
    sea_step(world->sea);
    world->water->time = sea_time(world->sea);
}

static bool step_water(World *world, Error *error)
{
    if (scene_is_sea_alone(world->scene)) return step_sea(world), true;
    if (world->sea) region_lead(world->sea, world->water);
    mirror_push_water(&world->camera, world->water);
    mirror_push_water(&world->far_camera, world->water);
    apply_strokes(world);
    for (int i = 0; i < world->scene->control_count; i++)
        if (!control_water(&world->controls[i], &world->scene->controls[i], world->water, error)) return false;
    return water_begin_step(world->water, error) &&
           (!world->bodies || bodies_step(world->bodies, world->water, error)) && water_end_step(world->water, error);
}

bool world_step(World *world, Error *error)
{
    for (int i = 0; i < world->stroke_count; i++)
        if (world->strokes[i].tool == TOOL_DRAG) drag_obstacle(world, &world->strokes[i]);
    /* Values are those of the step's end, so that a frame shows its own time. */
    world_animate(world, world_time(world) + world_time_step(world));
    compute_stage(world->compute, "shapes");
    shapes_move(world->shapes, world_time_step(world));
    if (!paint_obstacles(world, error) || !shapes_refresh(world->shapes, error) ||
        !(world->water ? step_water : step_smoke)(world, error))
        return false;
    world->steps++;
    return compute_check(world->compute, error);
}
