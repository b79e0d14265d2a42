#include "world/world.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "smoke/fields.h"
#include "world/idle.h"

static const double fastest_stroke = 12;    /* shortest sides of the domain in a second */
static const double shades_in_brush = 0.25; /* of the palette, from edge to edge */
static const double ink_drift = 0.2;        /* of the palette in a second, for what moves before a camera */

World *world_create(Compute *compute, const Scene *scene, Error *error)
{
    if (scene->dimensions != 2) {
        REFUSE(error, "smoke runs in 2D only: give domain.size two numbers");
        return NULL;
    }
    World *world = calloc(1, sizeof *world);
    if (!world) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    world->compute = compute;
    world->scene = *scene;
    world->last_stirred = -1;
    world->smoke = smoke_create(compute, &world->scene, error);
    if (world->smoke && tracers_create(&world->tracers, compute, &world->scene, world->smoke->grid, error))
        return world;
    world_destroy(world);
    return NULL;
}

void world_destroy(World *world)
{
    if (!world) return;
    mirror_destroy(&world->mirror, world->compute);
    tracers_destroy(&world->tracers);
    smoke_destroy(world->smoke);
    free(world);
}

void world_reset(World *world)
{
    smoke_reset(world->smoke);
    tracers_reset(&world->tracers);
    world->steps = 0;
    world->last_stirred = -1;
    world->stroke_count = 0;
}

bool world_rehearse(World *world, bool with_camera, Error *error)
{
    uint8_t black[64 * 64 * 4] = {0};
    const Picture picture = {64, 64, black};
    for (int frame = 0; frame < 2 && with_camera; frame++)
        if (!world_see(world, &picture, frame, error)) return false;
    world_stroke(world, (Stroke){.to = {0.1F, 0.1F}, .seconds = 1, .ink = 1});
    if (!world_step(world, error)) return false;
    smoke_max_speed(world->smoke);
    mirror_destroy(&world->mirror, world->compute);
    world_reset(world);
    return compute_finish(world->compute, error);
}

void world_stroke(World *world, Stroke stroke)
{
    if (world->stroke_count < MAX_STROKES_IN_STEP) world->strokes[world->stroke_count++] = stroke;
    world->last_stirred = world->steps;
}

bool world_see(World *world, const Picture *picture, double interval, Error *error)
{
    world->last_stirred = world->steps;
    return mirror_see(&world->mirror, world->smoke, picture, interval * world->scene.domain.time_scale, error);
}

static void palette_colour(const StirSettings *stir, double shade, float colour[3])
{
    gradient_colour(&stir->palette, fabs(remainder(shade, 2)), colour);
    for (int channel = 0; channel < 3; channel++) colour[channel] *= (float)stir->dye;
}

static void stir(World *world, const Stroke *stroke)
{
    const StirSettings *settings = &world->scene.stir;
    double sides[3];
    scene_sides(&world->scene, sides);
    const double shortest = fmin(sides[0], sides[1]);
    SmokeStroke drawn = {.from = {stroke->from[0] * sides[0], (1 - stroke->from[1]) * sides[1]},
                         .to = {stroke->to[0] * sides[0], (1 - stroke->to[1]) * sides[1]},
                         .radius = settings->radius * shortest,
                         .seconds = stroke->seconds,
                         .heat = stroke->ink > 0 ? (float)settings->heat : 0,
                         .pushes = settings->force > 0,
                         .colours = stroke->ink > 0 && settings->dye > 0};
    const double way[2] = {drawn.to[0] - drawn.from[0], drawn.to[1] - drawn.from[1]};
    const double seconds = fmax(stroke->seconds, hypot(way[0], way[1]) / (fastest_stroke * shortest));
    for (int axis = 0; axis < 2 && seconds > 0; axis++)
        drawn.velocity[axis] = (float)(settings->force * way[axis] / seconds);
    drawn.streaks = (float)settings->streaks;
    for (int edge = 0; edge < 2; edge++)
        palette_colour(settings, stroke->shade + (edge - 0.5) * shades_in_brush * settings->streaks, drawn.dye[edge]);
    smoke_stroke(world->smoke, &drawn);
}

bool world_step(World *world, Error *error)
{
    const Scene *scene = &world->scene;
    const double time_step = world_time_step(world);
    smoke_begin_step(world->smoke);
    float ink[3];
    palette_colour(&scene->stir, (double)world->steps * time_step * ink_drift, ink);
    mirror_step(&world->mirror, world->smoke, ink);
    compute_stage(world->compute, "forces");
    for (int i = 0; i < world->stroke_count; i++) stir(world, &world->strokes[i]);
    world->stroke_count = 0;
    for (int brush = 0; brush < scene->idle.brushes; brush++) {
        Stroke stroke;
        if (idle_stroke(scene, brush, world->steps, time_step, world->last_stirred, &stroke)) stir(world, &stroke);
    }
    smoke_end_step(world->smoke);
    tracers_step(&world->tracers, world->smoke->velocity, time_step, world->steps);
    world->steps++;
    return compute_check(world->compute, error);
}

bool world_max_speed(World *world, double *speed, Error *error)
{
    *speed = smoke_max_speed(world->smoke);
    if (!compute_check(world->compute, error)) return false;
    return !isnan(*speed) ||
           FAIL(error,
                "the fluid stopped being finite (NaN) by %.4g s; lower smoke.vorticity, smoke.time_step or the forces",
                (double)world->steps * world_time_step(world));
}

bool world_read_field(World *world, FieldName name, Field *field, Error *error)
{
    return smoke_read_field(world->smoke, name, field, error);
}
