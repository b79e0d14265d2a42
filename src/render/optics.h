/* What water and its dye do to light. Lengths are in longest sides of the domain. */
#pragma once

#include "core/base/numbers.h"
#include "core/scene/scene.h"

typedef struct {
    double colour[3];
    double gloss, softness; /* how well it mirrors, and how far light spreads under its surface; from 0 to 1 */
} Opaque;

static inline Opaque opaque_of(const LookSettings *look)
{
    static const Opaque materials[] = {[MATERIAL_MILK] = {{0.9, 0.87, 0.78}, 0.6, 0.8},
                                       [MATERIAL_MUD] = {{0.085, 0.042, 0.018}, 0.8, 0.1},
                                       [MATERIAL_PAINT] = {{0.65, 0.03, 0.02}, 1, 0.25}};
    Opaque opaque = materials[look->material];
    for (int k = 0; k < 3 && look->colour.count; k++) opaque.colour[k] = look->colour.at[k];
    return opaque;
}

/* Optical depth of clear water for each unit of length, in one channel. */
static inline double absorption_of(const LookSettings *look, int channel)
{
    if (look->material != MATERIAL_WATER) return 400;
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

/* The share of light that an optical depth lets through: near exp(-depth), and the same as in
 * shaders/surface/refraction.glsl. */
static inline float let_through(float depth)
{
    return 1 / (1 + depth * (1 + 0.6F * depth));
}
