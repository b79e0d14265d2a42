#include "sim/world/stir.h"

#include <math.h>

#include "core/base/vector.h"
#include "core/scene/view_plane.h"

static const double fastest_stroke = 12;    /* shortest sides of the domain in a second */
static const double shades_in_brush = 0.25; /* of the palette, from edge to edge */

void stir_colour(const StirSettings *settings, double shade, float colour[3])
{
    gradient_colour(&settings->palette, fabs(remainder(shade, 2)), colour);
    for (int channel = 0; channel < 3; channel++) colour[channel] *= (float)settings->dye;
}

/* The line of sight through the stroke, bent a little so that it is square to the stroke's way. */
static void look_along(const Scene *scene, double time, const Stroke *stroke, const double way[3], double sight[3])
{
    const ViewCamera eye = orbit_camera(scene, time);
    view_camera_ray(&eye, stroke->from[0], stroke->from[1], sight);
    vector_add(sight, -vector_dot(sight, way) / fmax(vector_dot(way, way), 1e-30), way);
    vector_normalise(sight);
}

void stir_smoke(Smoke *smoke, const Stroke *stroke)
{
    const Scene *scene = smoke->scene;
    const StirSettings *settings = &scene->stir;
    const ViewPlane frame = view_plane_of(scene, (double)smoke->steps * scene->smoke.time_step);
    const double shortest = fmin(frame.sides[0], frame.sides[1]);
    SmokeStroke drawn = {.radius = fmax(settings->radius * shortest, smoke->level ? 2 * smoke->cell_size : 0),
                         .seconds = stroke->seconds,
                         .heat = stroke->ink > 0 ? (float)settings->heat : 0,
                         .fuel = stroke->ink > 0 ? (float)settings->fuel : 0,
                         .pushes = settings->force > 0,
                         .colours = stroke->ink > 0 && settings->dye > 0};
    view_plane_point(&frame, stroke->from, drawn.from);
    view_plane_point(&frame, stroke->to, drawn.to);
    double way[3];
    for (int axis = 0; axis < 3; axis++) way[axis] = drawn.to[axis] - drawn.from[axis];
    if (scene->dimensions == 3)
        look_along(scene, (double)smoke->steps * scene->smoke.time_step, stroke, way, drawn.sight);
    const double fastest =
        smoke->level ? visitor_speed_limit(scene) / fmax(settings->force, 1e-9) : fastest_stroke * shortest;
    const double seconds = fmax(stroke->seconds, vector_length(way) / fastest);
    for (int axis = 0; axis < 3 && seconds > 0; axis++)
        drawn.velocity[axis] = (float)(settings->force * way[axis] / seconds);
    drawn.streaks = (float)settings->streaks;
    for (int edge = 0; edge < 2; edge++)
        stir_colour(settings, stroke->shade + (edge - 0.5) * shades_in_brush * settings->streaks, drawn.dye[edge]);
    smoke_stroke(smoke, &drawn);
}
