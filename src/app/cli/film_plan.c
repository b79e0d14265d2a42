#include "app/cli/film_plan.h"

#include <math.h>

static const double longest_default_blend = 4; /* s */

/* Half the film, but only a third of a whole show, whose run-up then takes as much again. */
static double default_blend(const Options *options, double show_seconds)
{
    const double seconds = isnan(options->seconds) ? (show_seconds - options->skip) / 3 : options->seconds / 2;
    return fmax(0, fmin(seconds, longest_default_blend));
}

bool film_plan_make(const Options *options, double show_seconds, FilmPlan *plan, Error *error)
{
    const double fps = options->fps;
    const bool has_blend = !isnan(options->loop_blend);
    if (has_blend && !options->loop) return REFUSE(error, "--loop-blend needs --loop");
    *plan = (FilmPlan){.fps = fps};
    if (options->loop)
        plan->blend_frames = llround(fps * (has_blend ? options->loop_blend : default_blend(options, show_seconds)));
    const double blend = (double)plan->blend_frames / fps;
    plan->start = fmax(options->skip, blend);

    const double seconds = isnan(options->seconds) ? show_seconds - plan->start : options->seconds;
    plan->frames = llround(seconds * fps);
    if (plan->frames < 1 && isnan(options->seconds) && plan->start > 0)
        return REFUSE(error, "the %s lasts %g s, and the run-up takes %g s: give a shorter %s, or --seconds",
                      options->replay ? "replay" : "playlist", show_seconds, plan->start,
                      blend > options->skip ? "--loop-blend" : "--skip");
    if (plan->frames < 1) return REFUSE(error, "that makes no frame: give more --seconds or --fps");
    return plan->blend_frames <= plan->frames ||
           REFUSE(error,
                  "a loop of %g s is shorter than its blend of %g s: give more --seconds, or a shorter --loop-blend",
                  seconds, options->loop_blend);
}

int64_t film_plan_first_frame(const FilmPlan *plan)
{
    const double margin = 1e-6; /* of a frame, against rounding */
    return -(int64_t)ceil(plan->start * plan->fps - margin);
}
