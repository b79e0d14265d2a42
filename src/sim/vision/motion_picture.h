/* Motion from outside travels as a picture, so that saved input keeps it as it keeps a camera's frames. A pixel holds
 * two numbers of 16 bits: picture widths in a second to the right, and picture heights in a second down. */
#pragma once

#include <stdint.h>

#include "core/base/numbers.h"

enum { PUSH_UNIT = 2048, LARGEST_PUSH_SIDE = 640 };

static inline void motion_picture_write(uint8_t *pixel, int axis, double speed)
{
    const long value = lround(clamp(speed * PUSH_UNIT, -INT16_MAX, INT16_MAX)) + 32768;
    pixel[2 * axis] = (uint8_t)(value >> 8);
    pixel[2 * axis + 1] = (uint8_t)value;
}

static inline float motion_picture_read(const uint8_t *pixel, int axis)
{
    return (float)(256 * pixel[2 * axis] + pixel[2 * axis + 1] - 32768) / PUSH_UNIT;
}
