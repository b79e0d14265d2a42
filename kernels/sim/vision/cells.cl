/* Reading and writing the cells of a pyramid level, a span at a time. */
#pragma once

#include "kernels/core/compute/lanes.cl"
#include "kernels/sim/vision/layout.h"

typedef struct {
    lanes u, v;
} Motion;

#if NATIVE_VECTORS
typedef WIDE(char) unaligned_chars __attribute__((aligned(1)));
#endif

INLINE int cell(Grid grid, int x, int y)
{
    return grid.origin + y * grid.pitch + x;
}

INLINE int nearest_row(int y, int height)
{
    return y < 0 ? 0 : y >= height ? height - 1 : y;
}

/* Masks the lanes of the span at `x` that lie in the picture. */
INLINE int_lanes in_row(Grid grid, int x)
{
    return as_uint_lanes(x + LANE_NUMBERS) < (uint)grid.width;
}

INLINE lanes zero_outside(Grid grid, int x, lanes value)
{
    return in_row(grid, x) ? value : 0.0f;
}

typedef enum { ACROSS, DOWN } Direction;

/* Five cells in line around each cell. One that is in the picture stands in for those that are not. */
INLINE void load_five(lanes values[5], __global const float *field, Grid grid, int x, int y, Direction direction)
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

INLINE Motion load_motion(__global const float *from, Grid grid, int at)
{
    return (Motion){load(from + at), load(from + at + grid.plane)};
}

INLINE void store_motion(__global float *to, Grid grid, int at, Motion motion)
{
    store(to + at, motion.u);
    store(to + at + grid.plane, motion.v);
}

INLINE Motion choose_motion(int_lanes mask, Motion chosen, Motion otherwise)
{
    return (Motion){mask ? chosen.u : otherwise.u, mask ? chosen.v : otherwise.v};
}

/* To 0.2%, which is enough for a weight: a guess from the exponent, and one step of Newton's method. */
INLINE lanes inverse_root(lanes value)
{
    const lanes guess = as_lanes(0x5f375a86 - (as_int_lanes(value) >> 1));
    return guess * (1.5f - 0.5f * value * guess * guess);
}

/* EVENS and ODDS part two spans into their alternate cells; WOVEN_LOW and WOVEN_HIGH undo that. */
#if LANES == 1
#define EVENS(low, high) (low)
#define ODDS(low, high) (high)
#define WOVEN_LOW(evens, odds) (evens)
#define WOVEN_HIGH(evens, odds) (odds)
#else
#define EVENS(low, high) ((lanes)((low).even, (high).even))
#define ODDS(low, high) ((lanes)((low).odd, (high).odd))
#if LANES == 8
#define WOVEN(a, b) (((lanes)(a, b)).s04152637)
#else
#define WOVEN(a, b) (((lanes)(a, b)).s08192a3b4c5d6e7f)
#endif
#define WOVEN_LOW(evens, odds) WOVEN((evens).lo, (odds).lo)
#define WOVEN_HIGH(evens, odds) WOVEN((evens).hi, (odds).hi)
#endif

/* Counts the cells of a square with an odd side; window_offset gives each one's index from the middle. */
#define FOR_EACH_WINDOW(near, side) UNROLLED_FOR (int near = 0; near < (side) * (side); near++)

INLINE int window_offset(Grid grid, int near, int side)
{
    return (near / side - side / 2) * grid.pitch + near % side - side / 2;
}
