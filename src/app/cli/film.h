/* A frame of `render` in host memory. With --samples it is the mean of several pictures. Each is drawn through another
 * point of the pixel and of the lens, and at another moment while the shutter is open. */
#pragma once

#include "app/runtime/presenter.h"

/* All zeros is a valid start. */
typedef struct {
    float (*sums)[4]; /* linear light times alpha, and alpha */
} Film;

/* Advances the show to the frame's `end`, in seconds, and draws the frame into the presenter's picture. Ctrl-C ends it
 * early, with nothing drawn. */
bool film_draw_frame(Film *film, Presenter *presenter, double end, Error *error);
void film_release(Film *film);
