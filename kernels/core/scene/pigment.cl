/* The formulas of pigment.h for lanes. */
#pragma once

#include "kernels/core/compute/maths.cl"
#include "kernels/core/scene/pigment.h"

/* Turns a linear colour into K/S, in place. */
INLINE void to_pigment(lanes channels[3])
{
    UNROLLED_FOR (int k = 0; k < 3; k++) {
        const lanes band = BAND_OF(saturate(channels[k]), saturate(channels[k < 2 ? k + 1 : k]));
        channels[k] = ABSORPTION_OF(band);
    }
}

INLINE void from_pigment(lanes channels[3])
{
    UNROLLED_FOR (int k = 2; k >= 0; k--) {
        const lanes absorption = greater(channels[k], 0.0f), band = REFLECTANCE_OF(absorption, root);
        channels[k] = k == 2 ? BLUE_OF(band) : CHANNEL_OF(band, channels[k < 2 ? k + 1 : k]);
    }
    UNROLLED_FOR (int k = 0; k < 3; k++) channels[k] = saturate(channels[k]);
}
