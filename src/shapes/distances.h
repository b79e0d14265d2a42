/* From the cover of a picture's pixels to signed distances. */
#pragma once

#include "base/error.h"
#include "base/picture.h"

/* For each pixel, the distance in pixels from its centre to where alpha passes one half: negative inside, and at most
 * the sum of the picture's sides. `distances` gets the bottom row first. */
bool distances_from_alpha(const Picture *picture, float *distances, Error *error);
