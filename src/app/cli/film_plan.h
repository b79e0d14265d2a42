/* Which part of a show `render` films. Frames are counted from the film's first, so those of the run-up are below 0. */
#pragma once

#include "app/runtime/options.h"

typedef struct {
    double fps;
    double start; /* the show's time at which frame 0 begins */
    int64_t frames;
    int64_t blend_frames; /* so many at a loop's end turn into as many before its start */
} FilmPlan;

/* `show_seconds` is the length of the replay or the playlist, which counts without --seconds. */
bool film_plan_make(const Options *options, double show_seconds, FilmPlan *plan, Error *error);

/* The show's time at which a frame begins. It shows the moment at which the next begins. */
static inline double film_plan_time(const FilmPlan *plan, int64_t frame)
{
    return plan->start + (double)frame / plan->fps;
}

/* The run-up's first frame, which may be cut short by the show's start. */
int64_t film_plan_first_frame(const FilmPlan *plan);
