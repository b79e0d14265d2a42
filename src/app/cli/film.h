/* For `render --samples`: a frame as the mean of several pictures. Each is drawn through another point of the pixel and
 * of the lens, and at another moment while the shutter is open. */
#pragma once

#include "app/runtime/presenter.h"

/* All zeros is a valid start. */
typedef struct {
    float (*sums)[4]; /* linear light times alpha, and alpha */
} Film;

/* Advances the show to the end of the frame, and records that. Ctrl-C ends it early, with nothing recorded. */
bool film_record_frame(Film *film, Presenter *presenter, int64_t index, Error *error);
void film_release(Film *film);
