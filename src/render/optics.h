/* The optical properties of liquids and their dye. The unit of length is the domain's longest side. */
#pragma once

#include "core/base/numbers.h"
#include "core/scene/look_settings.h"

typedef struct {
    double colour[3];
    double gloss, softness; /* specular reflectance and subsurface scattering, from 0 to 1 */
} OpaqueMaterial;

static inline OpaqueMaterial opaque_material_of(const LookSettings *look)
{
    static const OpaqueMaterial materials[] = {[MATERIAL_MILK] = {{0.9, 0.87, 0.78}, 0.6, 0.8},
                                               [MATERIAL_MUD] = {{0.085, 0.042, 0.018}, 0.8, 0.1},
                                               [MATERIAL_PAINT] = {{0.65, 0.03, 0.02}, 1, 0.25}};
    OpaqueMaterial opaque = materials[look->material];
    for (int k = 0; k < 3 && look->colour.count; k++) opaque.colour[k] = look->colour.at[k];
    return opaque;
}

/* The absorption coefficient of clear water in one channel: sigma = -ln(T), where T is the transmittance over a unit
 * of length. An opaque material absorbs at once. */
static inline double absorption_of(const LookSettings *look, int channel)
{
    if (look->material != MATERIAL_WATER) return 400;
    /* Wine is dark even in a thin stream, which takes far less than 1e-6 over the whole domain. */
    return -log(fmax(look->water.at[channel], look->environment[0] ? 1e-30 : 1e-6));
}

/* The colour that haze scatters: that of light which has come some way through the water. */
static inline double haze_colour_of(const LookSettings *look, int channel)
{
    return pow(look->water.at[channel], 0.42);
}

/* The light that falls on a 2D liquid and its spray, in one channel. */
static inline double daylight_of(const LookSettings *look, int channel)
{
    return 0.55 * look->sun.at[channel] + 0.3 * look->sky.at[channel];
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
