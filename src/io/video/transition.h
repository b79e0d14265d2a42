/* Turns one moving picture into another, with no double image. */
#pragma once

#include "core/base/error.h"
#include "core/base/picture.h"

typedef struct Transition Transition;

Transition *transition_create(int width, int height, int64_t frames, Error *error);
void transition_destroy(Transition *transition);

/* Takes the next frame of both, and draws the transition's into `picture`. The last is `target` itself. */
void transition_draw(Transition *transition, Picture *picture, const Picture *target);
