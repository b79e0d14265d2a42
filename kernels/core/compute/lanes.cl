/* The SIMD abstraction. `lanes` is LANES floats that are neighbours in x: a vector on a CPU, and one float on a GPU.
 * A kernel written with it reads as scalar code. Select with `mask ? a : b` and combine masks with & and |. Never
 * use a mask as a number, since true is 1 for a scalar and -1 for a vector.
 *
 * The helpers here replace built-in functions that PoCL calls out of line or computes lane by lane. */
#pragma once

#define INLINE static inline __attribute__((always_inline))
#ifdef __clang__
/* A plain "unroll" acts before inlining, when the trip counts are not yet constant, and so unrolls only in part. */
#define UNROLLED_FOR _Pragma("clang loop unroll(full)") for
#else
#define UNROLLED_FOR _Pragma("unroll") for
#endif
/* Unrolls on a GPU only, which would copy a kernel argument to slow memory if a variable indexed it. */
#if LANES == 1
#define NARROW_UNROLLED_FOR UNROLLED_FOR
#else
#define NARROW_UNROLLED_FOR for
#endif
/* `__kernel ANY_GROUP void name(...)` promises that the kernel's bits depend neither on the size of its work groups,
 * up to 256, nor on how many work items share a row. A GPU then finds the fastest size: see group_trial.h. */
#define ANY_GROUP
#define JOIN_NOW(a, b) a##b
#define JOIN(a, b) JOIN_NOW(a, b)

#if LANES == 1
#define WIDE(name) name
#define LANE_NUMBERS 0
#elif LANES == 8
#define WIDE(name) JOIN(name, 8)
#define LANE_NUMBERS ((int8)(0, 1, 2, 3, 4, 5, 6, 7))
#else
#define WIDE(name) JOIN(name, 16)
#define LANE_NUMBERS ((int16)(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15))
#endif

typedef WIDE(float) lanes;
typedef WIDE(int) int_lanes;
typedef WIDE(uint) uint_lanes;

#define as_lanes WIDE(as_float)
#define as_int_lanes WIDE(as_int)
#define as_uint_lanes WIDE(as_uint)

/* Clang on a CPU has unaligned vector types and cheap conversions. */
#if LANES > 1 && defined(__clang__) && (defined(__x86_64__) || defined(__aarch64__))
#define NATIVE_VECTORS 1
#else
#define NATIVE_VECTORS 0
#endif

#if NATIVE_VECTORS
#define PREFETCH(at) __builtin_prefetch((const void *)(size_t)(at))
#else
#define PREFETCH(at) ((void)0)
#endif

/* Walks x from 0 to `count` in spans of LANES cells. The last span may run past `count`, so rows are padded. */
#define FOR_EACH_SPAN(x, count) for (int x = get_global_id(0) * LANES; x < (count); x += get_global_size(0) * LANES)

#if NATIVE_VECTORS
typedef lanes unaligned_lanes __attribute__((aligned(4)));
#endif

INLINE lanes load(__global const float *from)
{
#if NATIVE_VECTORS
    return *(__global const unaligned_lanes *)from;
#elif LANES == 1
    return *from;
#else
    return WIDE(vload)(0, from);
#endif
}

INLINE void store(__global float *to, lanes value)
{
#if NATIVE_VECTORS
    *(__global unaligned_lanes *)to = value;
#elif LANES == 1
    *to = value;
#else
    WIDE(vstore)(value, 0, to);
#endif
}

INLINE lanes to_float(int_lanes value)
{
#if NATIVE_VECTORS
    return __builtin_convertvector(value, lanes);
#else
    return WIDE(convert_float)(value);
#endif
}

/* Rounds toward zero. */
INLINE int_lanes to_int(lanes value)
{
#if NATIVE_VECTORS
    return __builtin_convertvector(value, int_lanes);
#else
    return WIDE(convert_int)(value);
#endif
}

/* min, max and clamp. The first two return `b` where `a` is NaN, so `within` turns NaN into `low`, and its result is
 * safe to use as an index. */
INLINE lanes lesser(lanes a, lanes b)
{
    return a < b ? a : b;
}

INLINE lanes greater(lanes a, lanes b)
{
    return a > b ? a : b;
}

INLINE lanes within(lanes value, lanes low, lanes high)
{
    return lesser(greater(value, low), high);
}

/* The absolute value. */
INLINE lanes magnitude(lanes value)
{
    return as_lanes(as_int_lanes(value) & 0x7fffffff);
}

/* Linear interpolation (lerp, mix). */
INLINE lanes blend(lanes from, lanes to, lanes share)
{
    return from + share * (to - from);
}

/* floor, for values that fit an int. */
INLINE lanes round_down(lanes value)
{
    const lanes whole = to_float(to_int(value));
    return whole > value ? whole - 1.0f : whole;
}

/* Loads from[at] for each lane. */
INLINE lanes gather(__global const float *from, int_lanes at)
{
#if LANES == 1
    return from[at];
#else
#define EIGHT_OF(at)                                                                                                   \
    from[at.s0], from[at.s1], from[at.s2], from[at.s3], from[at.s4], from[at.s5], from[at.s6], from[at.s7]
#if LANES == 8
    return (lanes)(EIGHT_OF(at));
#else
    return (lanes)(EIGHT_OF(at.lo), EIGHT_OF(at.hi));
#endif
#endif
}
