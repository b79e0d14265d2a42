/* One step of a world: the obstacles move, the fluid steps with its input, and the particles follow it. */
#include <stdlib.h>

#include "core/base/assert.h"
#include "sim/world/drag.h"
#include "sim/world/idle.h"
#include "sim/world/inbetween.h"
#include "sim/world/state.h"
#include "sim/world/world.h"

static const double wall_width = 0.3, eraser_width = 0.6; /* of `stir.radius` */

/* Running out of memory is remembered, and fails the next step. */
static void queue_stroke(World *world, Stroke stroke)
{
    if (world->stroke_count == world->stroke_capacity) {
        const size_t capacity = 2 * (size_t)world->stroke_capacity + 64;
        Stroke *grown = capacity <= INT32_MAX ? realloc(world->strokes, capacity * sizeof *grown) : NULL;
        if (!grown) {
            OUT_OF_MEMORY(&world->compute->failure);
            return;
        }
        world->strokes = grown;
        world->stroke_capacity = (int)capacity;
    }
    world->strokes[world->stroke_count++] = stroke;
}

void world_stroke(World *world, Stroke stroke)
{
    ASSERT(stroke.tool < TOOLS);
    queue_stroke(world, stroke);
    world->last_stirred = world_time(world);
}

/* With `stir.tool`, a brush builds or erases obstacles. One without ink, which the right button makes, erases. */
static bool paint_obstacles(World *world, Error *error)
{
    const StirSettings *settings = &world->scene->stir;
    if (!scene_has(world->scene, FLUID_PAINTED_OBSTACLES)) return true;
    for (int i = 0; i < world->stroke_count; i++) {
        Stroke *stroke = &world->strokes[i];
        if (stroke->tool == TOOL_BRUSH && settings->tool != STIR_TOOL_BRUSH)
            stroke->tool = settings->tool == STIR_TOOL_WALL && stroke->ink > 0 ? TOOL_WALL : TOOL_ERASE;
        const bool erases = stroke->tool == TOOL_ERASE;
        const double radius = settings->radius * (erases ? eraser_width : wall_width);
        if ((erases || stroke->tool == TOOL_WALL) &&
            !shapes_paint(world->shapes, stroke->from, stroke->to, radius, erases, error))
            return false;
    }
    return true;
}

static bool move_obstacles(World *world, FluidClock clock, Error *error)
{
    for (int i = 0; i < world->stroke_count; i++)
        if (world->strokes[i].tool == TOOL_DRAG) drag_obstacle(world, &world->strokes[i]);
    drag_return_obstacles(world, clock.time_step);
    /* Keyframes take their values at the step's end, so that a frame shows its own time. */
    const Numbers target = world->scene->orbit.target;
    world_animate(world, clock.time + clock.time_step);
    inbetween_keep(world, target);
    compute_stage(world->compute, "shapes");
    shapes_move(world->shapes, clock.time_step);
    return paint_obstacles(world, error) && shapes_refresh(world->shapes, error);
}

/* Leaves the strokes that act on the fluid itself: the visitors', and then those of the idle brushes. */
static void collect_strokes(World *world, FluidClock clock)
{
    int kept = 0;
    for (int i = 0; i < world->stroke_count; i++)
        if (world->strokes[i].tool < TOOL_WALL) world->strokes[kept++] = world->strokes[i];
    world->stroke_count = kept;
    for (int brush = 0; brush < world->scene->idle.brushes; brush++) {
        Stroke stroke;
        if (idle_stroke(world->scene, brush, clock.time, clock.time_step, world->last_stirred, &stroke))
            queue_stroke(world, stroke);
    }
}

bool world_step(World *world, Error *error)
{
    world_settle_camera(world);
    Fluid *fluid = world->fluid;
    const FluidClock clock = fluid->type->clock(fluid);
    ASSERT(clock.time_step > 0);
    if (!move_obstacles(world, clock, error)) return false;

    collect_strokes(world, clock);
    const FluidInput input = {world->strokes, world->stroke_count, world->cameras, &world->portrait, world->controls};
    world->stroke_count = 0;
    if (!fluid->type->step(fluid, &input, error)) return false;
    if (world->inbetween.is_wanted) ripple_field_step(&world->ripples, fluid);
    for (int i = 0; i < CAMERAS; i++) camera_input_age(&world->cameras[i], clock.time_step);

    const CameraInput *camera = &world->cameras[LOCAL_CAMERA];
    const DeviceField picture = {portrait_or_colour(&world->portrait, camera), camera->colour_grid};
    if (!particles_step(&world->particles, world->steps, clock.time_step, picture, error)) return false;
    world->steps++;
    world->is_just_reshaped = false;
    return compute_check(world->compute, error);
}
