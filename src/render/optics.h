/* What water and its dye do to light. Lengths are in longest sides of the domain. */
#pragma once

#include "base/numbers.h"
#include "scene/scene.h"

/* Optical depth of clear water for each unit of length, in one channel. */
static inline double absorption_of(const LookSettings *look, int channel)
{
    return -log(fmax(look->water.at[channel], 1e-6));
}

/* What haze gives back: light that has come some way through the water. */
static inline double haze_colour_of(const LookSettings *look, int channel)
{
    return pow(look->water.at[channel], 0.42);
}

static inline float lesser(float a, float b)
{
    return a < b ? a : b;
}

static inline float greater(float a, float b)
{
    return a > b ? a : b;
}

/* NaN gives `low`. */
static inline float within(float value, float low, float high)
{
    return lesser(greater(value, low), high);
}

static inline float brightest(const float colour[3])
{
    return greater(greater(colour[0], colour[1]), colour[2]);
}

/* The share of light that an optical depth lets through: near exp(-depth), and the same as in shaders/crossing.glsl. */
static inline float let_through(float depth)
{
    return 1 / (1 + depth * (1 + 0.6F * depth));
}
