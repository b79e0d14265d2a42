/* Turns what the camera and the sound input deliver into events. */
#pragma once

#include "app/runtime/show_state.h"

/* Applies the screen's shape, the sound's levels and the camera's frame for this time, if they are new. With `wait`, it
 * blocks until the finder has processed that frame. */
bool show_poll_inputs(Show *show, double camera_seconds, bool wait, Error *error);

/* Applies the strokes that tracked hands make in the next step. */
bool show_apply_hands(Show *show, Error *error);
