/* Checks a show's fluid for NaN. Each check also tells the user, once, if the sea has been limited. */
#pragma once

#include "app/runtime/show_state.h"

/* For a bake. Waits for all steps so far, and gives the greatest speed in m/s. */
bool show_check_now(Show *show, double *max_speed, Error *error);

/* For a render: begin after a frame's steps, and end once its drawing is queued, before the frame is kept. The device
 * draws while the host waits for the check. */
void show_begin_check(Show *show);
bool show_end_check(Show *show, Error *error);

/* For a window, after each frame's steps: ends the check of the frame before, and begins this frame's. */
bool show_check_late(Show *show, Error *error);
