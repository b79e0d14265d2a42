/* sRGB's transfer function, from linear light to its encoded value. gradient.h has the inverse. */
#pragma once

#include <math.h>

static inline double linear_to_srgb(double light)
{
    return light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
}
