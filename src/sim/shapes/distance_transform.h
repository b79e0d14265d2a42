/* Euclidean distance transforms, which turn a binary image or volume into distances. These run on the host, for shapes
 * that are made once; device_sdf.h has those that change. */
#pragma once

#include "core/base/error.h"
#include "core/base/picture.h"
#include "kernels/sim/shapes/distance_transform.h"

/* Makes a signed distance field (SDF) from a picture's alpha. Each value is the distance in pixels from the pixel's
 * centre to the contour where alpha is one half: negative inside, and at most the sum of the picture's sides.
 * `distances` gets the bottom row first. */
bool sdf_from_alpha(const Picture *picture, float *distances, Error *error);

/* In place: takes a volume whose values are 0 (a seed) or UNREACHED, and leaves the squared distance to the nearest
 * seed in each. */
bool distance_transform(float *squares, const int sides[3], Error *error);
