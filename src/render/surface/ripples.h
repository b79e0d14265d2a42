/* Ripples finer than the solver's cells: a repeating pattern of slopes, which moves with simulated time. */
#pragma once

#include "core/scene/scene.h"
#include "render/gl/gl.h"

enum { RIPPLE_TEXELS = 64 };

/* All zeros is a valid start. */
typedef struct {
    float slopes[2][RIPPLE_TEXELS][RIPPLE_TEXELS]; /* along x and along z, in units of STEEPEST_RIPPLE */
    Texture texture;
} Ripples;

bool ripples_update(Ripples *ripples, const Scene *scene, double time, Error *error);

/* Along x and z, at a place in longest sides of the domain, for `look.ripples` of 1. */
void ripples_slope(const Ripples *ripples, const float position[3], float slope[2]);
