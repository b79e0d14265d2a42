/* Ripples finer than the solver's cells: a repeating pattern of slopes, which moves with simulated time. */
#pragma once

#include "render/gl/gl.h"

enum { RIPPLE_TEXELS = 64 };

/* All zeros is a valid start. */
typedef struct {
    float slopes[2][RIPPLE_TEXELS][RIPPLE_TEXELS]; /* along x and along z, in units of MAX_RIPPLE_SLOPE */
    Texture texture;
} Ripples;

/* `longest_side` is the domain's, in metres. */
bool ripples_update(Ripples *ripples, double longest_side, double time, Error *error);

/* The slopes along x and z for `look.ripples` of 1, at a position in longest sides of the domain. */
void ripples_slope(const Ripples *ripples, const float position[3], float slope[2]);
