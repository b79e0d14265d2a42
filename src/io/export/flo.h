/* Middlebury .flo motion files. */
#pragma once

#include "core/base/error.h"

/* `motion` holds u (to the right) and v (down) in pixels for each pixel, top row first. */
bool flo_write(const char *path, const float *motion, int width, int height, Error *error);
