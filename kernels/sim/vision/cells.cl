/* Loads and stores for the cells of a pyramid level, one SIMD span at a time. */
#pragma once

#include "kernels/core/compute/lanes.cl"
#include "kernels/sim/vision/layout.h"

typedef struct {
    lanes u, v;
} FlowVector;

#if NATIVE_VECTORS
typedef WIDE(char) unaligned_chars __attribute__((aligned(1)));
#endif

INLINE int cell(PyramidGrid grid, int x, int y)
{
    return grid.origin + y * grid.pitch + x;
}

INLINE int nearest_row(int y, int height)
{
    return y < 0 ? 0 : y >= height ? height - 1 : y;
}

/* Masks the lanes of the span at `x` that lie in the picture. */
INLINE int_lanes in_row(PyramidGrid grid, int x)
{
    return as_uint_lanes(x + LANE_NUMBERS) < (uint)grid.width;
}

INLINE lanes zero_outside(PyramidGrid grid, int x, lanes value)
{
    return in_row(grid, x) ? value : 0.0f;
}

typedef enum { ACROSS, DOWN } FilterDirection;

/* Loads five cells in line around each cell. Cells outside the picture are replaced by one inside it. */
INLINE void load_five(lanes values[5], __global const float *field, PyramidGrid grid, int x, int y,
                      FilterDirection direction)
{
    UNROLLED_FOR (int step = -2; step <= 2; step++) {
        if (direction == DOWN)
            values[step + 2] = load(field + cell(grid, x, nearest_row(y + step, grid.height)));
        else
            values[step + 2] =
                in_row(grid, x + step) ? load(field + cell(grid, x + step, y)) : load(field + cell(grid, x, y));
    }
}

INLINE int_lanes load_ints(__global const int *from)
{
    return as_int_lanes(load((__global const float *)from));
}

INLINE void store_ints(__global int *to, int_lanes value)
{
    store((__global float *)to, as_lanes(value));
}

INLINE int_lanes load_byte_ints(__global const char *from)
{
#if NATIVE_VECTORS
    return __builtin_convertvector(*(__global const unaligned_chars *)from, int_lanes);
#elif LANES == 1
    return *from;
#else
    return WIDE(convert_int)(WIDE(vload)(0, from));
#endif
}

INLINE lanes load_bytes(__global const char *from)
{
    return to_float(load_byte_ints(from));
}

INLINE void store_bytes(__global char *to, int_lanes value)
{
#if NATIVE_VECTORS
    *(__global unaligned_chars *)to = __builtin_convertvector(value, WIDE(char));
#elif LANES == 1
    *to = value;
#else
    WIDE(vstore)(WIDE(convert_char)(value), 0, to);
#endif
}

INLINE bool any_lane(int_lanes mask)
{
#if LANES == 1
    return mask;
#else
#if LANES == 16
    const int8 eight = mask.lo | mask.hi;
#else
    const int8 eight = mask;
#endif
    const long2 halves = as_long2(eight.lo | eight.hi);
    return (halves.x | halves.y) != 0;
#endif
}

INLINE FlowVector load_flow(__global const float *from, PyramidGrid grid, int at)
{
    return (FlowVector){load(from + at), load(from + at + grid.plane)};
}

INLINE void store_flow(__global float *to, PyramidGrid grid, int at, FlowVector flow)
{
    store(to + at, flow.u);
    store(to + at + grid.plane, flow.v);
}

INLINE FlowVector choose_flow(int_lanes mask, FlowVector chosen, FlowVector otherwise)
{
    return (FlowVector){mask ? chosen.u : otherwise.u, mask ? chosen.v : otherwise.v};
}

/* The fast inverse square root, good to 0.2%, which is enough for a weight: a guess from the exponent's bits, and
 * one step of Newton's method. */
INLINE lanes fast_rsqrt(lanes value)
{
    const lanes guess = as_lanes(0x5f375a86 - (as_int_lanes(value) >> 1));
    return guess * (1.5f - 0.5f * value * guess * guess);
}

/* EVENS and ODDS deinterleave two spans; INTERLEAVE_LOW and INTERLEAVE_HIGH undo that. */
#if LANES == 1
#define EVENS(low, high) (low)
#define ODDS(low, high) (high)
#define INTERLEAVE_LOW(evens, odds) (evens)
#define INTERLEAVE_HIGH(evens, odds) (odds)
#else
#define EVENS(low, high) ((lanes)((low).even, (high).even))
#define ODDS(low, high) ((lanes)((low).odd, (high).odd))
#if LANES == 8
#define INTERLEAVE(a, b) (((lanes)(a, b)).s04152637)
#else
#define INTERLEAVE(a, b) (((lanes)(a, b)).s08192a3b4c5d6e7f)
#endif
#define INTERLEAVE_LOW(evens, odds) INTERLEAVE((evens).lo, (odds).lo)
#define INTERLEAVE_HIGH(evens, odds) INTERLEAVE((evens).hi, (odds).hi)
#endif

/* Loops over the cells of a square window with an odd side. window_offset gives each one's index relative to the
 * centre. */
#define FOR_EACH_WINDOW(near, side) UNROLLED_FOR (int near = 0; near < (side) * (side); near++)

INLINE int window_offset(PyramidGrid grid, int near, int side)
{
    return (near / side - side / 2) * grid.pitch + near % side - side / 2;
}
