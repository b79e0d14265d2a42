/* Converts floats to and from IEEE 754 half precision. An array of `count` halves is stored as all the high bytes
 * and then all the low ones, which compresses better. */
#pragma once

#include <math.h>
#include <stdint.h>
#include <string.h>

/* Rounds to the nearest. Values beyond the range become its ends, and NaN becomes 0. */
static inline void half_write(uint8_t *bytes, size_t count, size_t index, float value)
{
    /* Scaling by 2^-112 turns a float's exponent bias of 127 into a half's 15, and handles subnormal halves too. */
    const float scaled = (isnan(value) ? 0 : fminf(fabsf(value), 65504)) * 0x1p-112F;
    uint32_t bits;
    memcpy(&bits, &scaled, sizeof bits);
    bits = (bits + 0x1000) >> 13;
    bytes[index] = (uint8_t)(bits >> 8 | (value < 0 && bits ? 0x80 : 0));
    bytes[count + index] = (uint8_t)bits;
}

/* Returns NaN for a half that is not finite. */
static inline float half_read(const uint8_t *bytes, size_t count, size_t index)
{
    const uint32_t bits = (uint32_t)((bytes[index] & 0x7f) << 8 | bytes[count + index]) << 13;
    float scaled;
    memcpy(&scaled, &bits, sizeof scaled);
    return (bytes[index] & 0x7c) == 0x7c ? NAN : scaled * (bytes[index] & 0x80 ? -0x1p112F : 0x1p112F);
}
