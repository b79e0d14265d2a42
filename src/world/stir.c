#include "world/stir.h"

#include <math.h>

static const double fastest_stroke = 12;    /* shortest sides of the domain in a second */
static const double shades_in_brush = 0.25; /* of the palette, from edge to edge */

void stir_colour(const StirSettings *settings, double shade, float colour[3])
{
    gradient_colour(&settings->palette, fabs(remainder(shade, 2)), colour);
    for (int channel = 0; channel < 3; channel++) colour[channel] *= (float)settings->dye;
}

void stir_smoke(Smoke *smoke, const Stroke *stroke)
{
    const StirSettings *settings = &smoke->scene->stir;
    double sides[3];
    scene_sides(smoke->scene, sides);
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
        stir_colour(settings, stroke->shade + (edge - 0.5) * shades_in_brush * settings->streaks, drawn.dye[edge]);
    smoke_stroke(smoke, &drawn);
}
