/* Vector maths and reductions, in place of built-in functions that are slow on a CPU. */
#pragma once

#include "kernels/core/compute/lanes.cl"

/* The square root. */
INLINE lanes root(lanes value)
{
#if NATIVE_VECTORS && LANES == 16 && defined(__AVX512F__)
    return __builtin_ia32_sqrtps512(value, 4);
#elif NATIVE_VECTORS && LANES == 8 && defined(__AVX__)
    return __builtin_ia32_sqrtps256(value);
#else
    return sqrt(value);
#endif
}

/* 1 / sqrt(value), to 11 bits or better. That is enough for shading, but not for the simulation. */
INLINE lanes rough_inverse_root(lanes value)
{
#if NATIVE_VECTORS && LANES == 16 && defined(__AVX512F__)
    return __builtin_ia32_rsqrt14ps512_mask(value, value, 0xffff);
#elif NATIVE_VECTORS && LANES == 8 && defined(__AVX__)
    return __builtin_ia32_rsqrtps256(value);
#else
    return rsqrt(value);
#endif
}

INLINE lanes saturate(lanes value)
{
    return within(value, 0.0f, 1.0f);
}

/* smoothstep(0, 1, value). */
INLINE lanes ease(lanes value)
{
    value = saturate(value);
    return value * value * (3.0f - 2.0f * value);
}

/* 1 - exp(-amount) for amount ≥ 0, within 0.003: the opacity of an optical depth. */
INLINE lanes saturation(lanes amount)
{
    const lanes part = lesser(amount, 32.0f) * 0.25f;
    lanes growth = 1.0f + part * (1.0f + part * (0.5f + part * (1.0f / 6)));
    growth *= growth;
    return 1.0f - 1.0f / (growth * growth);
}

/* The same integer hash as in src/core/base/hash.h. */
INLINE uint_lanes hash_mix(uint_lanes bits)
{
    bits = (bits ^ bits >> 16) * 0x7feb352dU;
    bits = (bits ^ bits >> 15) * 0x846ca68bU;
    return bits ^ bits >> 16;
}

/* A pseudo-random number in [0, 1). */
INLINE lanes hash_unit(uint_lanes bits)
{
    return to_float(as_int_lanes(hash_mix(bits) >> 8)) * 0x1p-24f;
}

/* A horizontal reduction. It combines halves in a fixed order, so that a sum is reproducible. */
#if LANES == 1
#define FOLD_LANES(type, value, JOIN_TWO) return value
#else
#if LANES == 16
#define EIGHT_LANES(value, JOIN_TWO) JOIN_TWO(value.lo, value.hi)
#else
#define EIGHT_LANES(value, JOIN_TWO) value
#endif
#define FOLD_LANES(type, value, JOIN_TWO)                                                                              \
    const type##8 eight = EIGHT_LANES(value, JOIN_TWO);                                                                \
    const type##4 four = JOIN_TWO(eight.lo, eight.hi);                                                                 \
    const type##2 two = JOIN_TWO(four.lo, four.hi);                                                                    \
    return JOIN_TWO(two.x, two.y)
#endif
#define SUM_OF(a, b) ((a) + (b))
#define LESSER_OF(a, b) ((a) < (b) ? (a) : (b))
#define GREATER_OF(a, b) ((a) > (b) ? (a) : (b))

INLINE float sum_of_lanes(lanes value)
{
    FOLD_LANES(float, value, SUM_OF);
}

INLINE float greatest_lane(lanes value)
{
    FOLD_LANES(float, value, GREATER_OF);
}

INLINE int min_int_lane(int_lanes value)
{
    FOLD_LANES(int, value, LESSER_OF);
}

INLINE int greatest_whole_lane(int_lanes value)
{
    FOLD_LANES(int, value, GREATER_OF);
}

#define EITHER_OF(a, b) ((a) | (b))

INLINE int bits_of_lanes(int_lanes value)
{
    FOLD_LANES(int, value, EITHER_OF);
}

INLINE bool any_lane(int_lanes mask)
{
#if LANES == 1
    return mask != 0;
#elif NATIVE_VECTORS && LANES == 16 && defined(__AVX512DQ__)
    return __builtin_ia32_cvtd2mask512(mask) != 0;
#elif NATIVE_VECTORS && LANES == 8 && defined(__AVX__)
    return __builtin_ia32_movmskps256(as_lanes(mask)) != 0;
#else
    return min_int_lane(mask) < 0;
#endif
}

/* A masked store. It does not write the other lanes, so another work item may read them meanwhile. */
INLINE void store_where(__global float *to, lanes value, int_lanes mask)
{
#if LANES == 1
    if (mask) *to = value;
#elif NATIVE_VECTORS && LANES == 16 && defined(__AVX512DQ__)
    __builtin_ia32_storeups512_mask((float *)(size_t)to, value, __builtin_ia32_cvtd2mask512(mask));
#elif NATIVE_VECTORS && LANES == 8 && defined(__AVX__)
    __builtin_ia32_maskstoreps256((lanes *)(size_t)to, mask, value);
#else
    const union {
        lanes all;
        float at[LANES];
    } values = {value}, chosen = {mask ? (lanes)1.0f : (lanes)0.0f};
    for (int lane = 0; lane < LANES; lane++)
        if (chosen.at[lane] != 0.0f) to[lane] = values.at[lane];
#endif
}
