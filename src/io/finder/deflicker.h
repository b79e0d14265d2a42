/* Removes the horizontal bands that a rolling shutter makes of lamps that flicker with the mains. */
#pragma once

#include "core/compute/compute.h"

typedef struct Deflicker Deflicker;

Deflicker *deflicker_create(Compute *compute, int width, int height, Error *error);
void deflicker_destroy(Deflicker *deflicker);

/* Corrects the RGBA bytes in place. A picture without bands keeps its bits. `interval` is as in CameraFrame. */
void deflicker_run(Deflicker *deflicker, cl_mem rgba, double interval);

/* A buffer whose first int tells whether the last picture showed next to nothing, as through a covered lens. */
cl_mem deflicker_blank_flag(const Deflicker *deflicker);
