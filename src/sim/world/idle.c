#include "sim/world/idle.h"

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/scene/pigment.h"
#include "core/scene/view_plane.h"

/* An arc, in units of the domain's shortest side. */
typedef struct {
    double start[2], heading, curvature, length;
} Arc;

static double next_random(uint32_t *rng_seed)
{
    return hash_unit(*rng_seed = hash_mix(*rng_seed + 1));
}

static Arc choose_arc(uint32_t rng_seed, double turn, const double sides[2])
{
    /* Roberts's R2 sequence spreads the arcs evenly, where random numbers would bunch them. */
    const double middle[2] = {sides[0] * (0.12 + 0.76 * fmod(turn * 0.7548776662, 1)),
                              sides[1] * (0.2 + 0.6 * fmod(turn * 0.5698402910, 1))};
    Arc arc = {.heading = 2 * M_PI * next_random(&rng_seed)};
    arc.curvature = 9 * (next_random(&rng_seed) - 0.5);
    arc.length = 0.35 + 0.35 * next_random(&rng_seed);
    const double halfway_heading = arc.heading + arc.curvature * arc.length / 4;
    arc.start[0] = middle[0] - cos(halfway_heading) * arc.length / 2;
    arc.start[1] = middle[1] - sin(halfway_heading) * arc.length / 2;
    return arc;
}

/* The brush speeds up and slows down over `progress` from 0 to 1. */
static void point_on_arc(const Arc *arc, double progress, const double sides[2], float position[2])
{
    const double distance = arc->length * (progress - 0.1 * sin(2 * M_PI * progress));
    const double half_turn = arc->curvature * distance / 2;
    const double chord = fabs(half_turn) < 1e-6 ? distance : distance * sin(half_turn) / half_turn;
    position[0] = (float)((arc->start[0] + chord * cos(arc->heading + half_turn)) / sides[0]);
    position[1] = (float)((arc->start[1] + chord * sin(arc->heading + half_turn)) / sides[1]);
}

bool idle_stroke(const Scene *scene, int brush, double now, double time_step, double last_stirred, Stroke *stroke)
{
    const IdleSettings *idle = &scene->idle;
    /* The brushes take turns. But all make their first stroke at once, so that a scene starts alive. */
    const double rest = fmin(idle->rest, idle->period);
    const double lag = rest / 3 + (idle->period - rest) * brush / idle->brushes;
    const double round = fmax(0, floor((now - lag) / idle->period));
    const double begun = round == 0 && rest == 0 ? 0.04 * brush : round * idle->period + lag;
    if (begun < last_stirred + idle->delay) return false;

    const ViewPlane plane = view_plane_of(scene, now);
    const double *sides = plane.sides;
    const double shortest = fmin(sides[0], sides[1]), shares[2] = {sides[0] / shortest, sides[1] / shortest};
    const uint32_t seed = (uint32_t)scene->domain.seed;
    const double number = round * idle->brushes + brush, turn = number + hash_mix(seed) % 4096;
    const Arc arc = choose_arc(hash_pair(seed, (uint32_t)(int64_t)number), turn, shares);

    const double lasts = fmin(arc.length / idle->speed, idle->period);
    const double from = clamp((now - begun) / lasts, 0, 1), to = clamp((now + time_step - begun) / lasts, 0, 1);
    if (from == to) return false;
    *stroke = (Stroke){.seconds = (float)((to - from) * lasts), .ink = 1};
    stroke->shade = (float)(fmod(turn * 0.381966, 2) + 0.2 * from);
    /* A painter's brush lands, swells and lifts, and presses differently in each stroke. */
    if (scene_has_pigment(scene))
        stroke->ink = (float)((0.55 + 0.45 * fmod(turn * 0.7071068, 1)) * (0.12 + 0.88 * sin(M_PI * pow(from, 0.65))));
    point_on_arc(&arc, from, shares, stroke->from);
    point_on_arc(&arc, to, shares, stroke->to);
    return true;
}
