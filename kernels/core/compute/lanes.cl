/* `lanes` is LANES floats side by side in x: a vector on a CPU, one float on a GPU. Kernels written over it read as
 * scalar maths. Choose with `mask ? a : b`; join masks with & and |; never use a mask's value, which is 1 or -1.
 *
 * The helpers here stand in for built-in functions that PoCL calls out of line or computes lane by lane. */
#pragma once

#define INLINE static inline __attribute__((always_inline))
#ifdef __clang__
/* A plain "unroll" would act before a function is inlined, when its counts are not yet constant, and then only in part.
 */
#define UNROLLED_FOR _Pragma("clang loop unroll(full)") for
#else
#define UNROLLED_FOR _Pragma("unroll") for
#endif
/* A GPU copies a kernel's argument to slow memory if it is indexed by a variable. */
#if LANES == 1
#define NARROW_UNROLLED_FOR UNROLLED_FOR
#else
#define NARROW_UNROLLED_FOR for
#endif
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

/* These give `b` where `a` is NaN, so `within` turns NaN into `low` and is safe before an index is made. */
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

INLINE lanes magnitude(lanes value)
{
    return as_lanes(as_int_lanes(value) & 0x7fffffff);
}

INLINE lanes blend(lanes from, lanes to, lanes share)
{
    return from + share * (to - from);
}

/* For values that fit an int. */
INLINE lanes round_down(lanes value)
{
    const lanes whole = to_float(to_int(value));
    return whole > value ? whole - 1.0f : whole;
}

/* One look-up for each lane. */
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
