/* From the cover of a picture's pixels to signed distances. */
#pragma once

#include "core/base/error.h"
#include "core/base/picture.h"

/* For each pixel, the distance in pixels from its centre to where alpha passes one half: negative inside, and at most
 * the sum of the picture's sides. `distances` gets the bottom row first. */
bool distances_from_alpha(const Picture *picture, float *distances, Error *error);

#define UNREACHED 1e9F

/* A box of values, each 0 or UNREACHED, becomes the squared distances to the nearest 0. */
bool distances_spread(float *squares, const int sides[3], Error *error);
