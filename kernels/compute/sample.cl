/* Linear and cubic look-ups in a dense grid.
 *
 * Gathers are slow on a CPU, but neighbouring lanes mostly look at neighbouring cells. So each row that any lane needs
 * is loaded whole, two vectors wide, and every lane picks its taps from those registers. Spans that are torn too far
 * apart, and devices without such a permutation, gather. */
#pragma once

#include "kernels/compute/grid.cl"
#include "kernels/compute/maths.cl"

enum { LINEAR_TAPS = 2, CUBIC_TAPS = 4 };

/* `low` and `high` bound the nearest two cells along each axis. */
typedef struct {
    lanes value, low, high;
} Sample;

typedef struct {
    int_lanes first[DIMENSIONS]; /* the cell of the first tap */
    lanes weights[DIMENSIONS][CUBIC_TAPS];
} Taps;

/* Wraps a point round periodic axes, and stops it at the other walls. NaN ends at the low wall. */
INLINE Point confine(Point point, Grid grid, Reach reach)
{
    FOR_EACH_AXIS (axis) {
        lanes at = point.at[axis];
        if (grid.periodic[axis]) {
            const float count = grid.cells[axis];
            const lanes turns = round_down(within(at * (1.0f / count), -1e6f, 1e6f));
            at = (at < -1.0f) | (at > count) ? at - turns * count : at;
        }
        point.at[axis] = within(at, reach.low[axis], reach.high[axis]);
    }
    return point;
}

/* The cubic is Catmull and Rom's. Points lie at -1 or above. */
INLINE Taps place_taps(Point point, int count)
{
    Taps taps;
    FOR_EACH_AXIS (axis) {
        const int_lanes below = to_int(point.at[axis] + 1.0f) - 1;
        const lanes t = point.at[axis] - to_float(below), s = 1.0f - t, bend = -0.5f * s * t;
        taps.first[axis] = below - (count == CUBIC_TAPS);
        taps.weights[axis][0] = count == CUBIC_TAPS ? bend * s : s;
        taps.weights[axis][1] = count == CUBIC_TAPS ? s + bend * (3.0f * t - 2.0f) : t;
        taps.weights[axis][2] = t + bend * (3.0f * s - 2.0f);
        taps.weights[axis][3] = bend * t;
    }
    return taps;
}

/* For tap numbers outside the stencil, 0. */
INLINE lanes tap_weight(const Taps *taps, int axis, int_lanes number, int count)
{
    lanes weight = 0.0f;
    UNROLLED_FOR (int tap = 0; tap < count; tap++) weight = number == tap ? taps->weights[axis][tap] : weight;
    return weight;
}

/* How a row counts, given its tap number along y and z. */
typedef struct {
    lanes weight;
    int_lanes is_nearest;
} Row;

INLINE Row weigh_row(const Taps *taps, int_lanes number_y, int_lanes number_z, int count)
{
    const int near = count / 2 - 1;
    Row row = {tap_weight(taps, 1, number_y, count), as_uint_lanes(number_y - near) < 2U};
#if DIMENSIONS == 3
    row.weight *= tap_weight(taps, 2, number_z, count);
    row.is_nearest &= as_uint_lanes(number_z - near) < 2U;
#endif
    return row;
}

INLINE void add_row(Sample *sample, const lanes *values, const Taps *taps, Row row, int count, bool may_be_nearest)
{
    lanes sum = values[0] * taps->weights[0][0];
    UNROLLED_FOR (int tap = 1; tap < count; tap++) sum += values[tap] * taps->weights[0][tap];
    sample->value += row.weight * sum;
    if (!may_be_nearest) return;
    const lanes left = values[count / 2 - 1], right = values[count / 2];
    sample->low = lesser(row.is_nearest ? lesser(left, right) : FLT_MAX, sample->low);
    sample->high = greater(row.is_nearest ? greater(left, right) : -FLT_MAX, sample->high);
}

INLINE void sample_by_gathers(__global const float *field, Grid grid, const Taps *taps, int count, int channels,
                              Sample *samples)
{
    int_lanes corner = grid.origin;
    FOR_EACH_AXIS (axis) corner += taps->first[axis] * stride_of(grid, axis);
#if LANES == 1
#pragma unroll
#else
#pragma nounroll
#endif
    for (int number = 0; number < (DIMENSIONS == 3 ? count * count : count); number++) {
        const int y = number % count, z = number / count;
        const Row row = weigh_row(taps, y, z, count);
        __global const float *start = field + y * grid.stride[1] + z * grid.stride[2];
        UNROLLED_FOR (int channel = 0; channel < channels; channel++) {
            lanes values[CUBIC_TAPS];
            UNROLLED_FOR (int tap = 0; tap < count; tap++)
                values[tap] = gather(start + channel * grid.plane + tap, corner);
            add_row(&samples[channel], values, taps, row, count, true);
        }
    }
}

#if NATIVE_VECTORS && ((LANES == 16 && defined(__AVX512F__)) || (LANES == 8 && defined(__AVX2__)))
#define HAS_WINDOWS 1

/* Lane number `at` of the two vectors joined. */
INLINE lanes pick(lanes low, lanes high, int_lanes at)
{
#if LANES == 16
    return __builtin_ia32_vpermi2varps512(low, at, high);
#else
    return at > 7 ? __builtin_ia32_permvarsf256(high, at) : __builtin_ia32_permvarsf256(low, at);
#endif
}

INLINE void add_window_row(__global const float *field, Grid grid, const Taps *taps, Span start, int count,
                           int channels, bool may_be_nearest, Sample *samples)
{
    const Row row = weigh_row(taps, start.at[1] - taps->first[1], start.at[2] - taps->first[DIMENSIONS - 1], count);
    const int_lanes first = taps->first[0] - start.at[0];
    UNROLLED_FOR (int channel = 0; channel < channels; channel++) {
        __global const float *at = field + channel * grid.plane + start.index;
        const lanes low = load(at), high = load(at + LANES);
        if (!may_be_nearest) __builtin_prefetch((const void *)(size_t)(at + 6 * LANES));
        lanes values[CUBIC_TAPS];
        UNROLLED_FOR (int tap = 0; tap < count; tap++) values[tap] = pick(low, high, first + tap);
        add_row(&samples[channel], values, taps, row, count, may_be_nearest);
    }
}

/* False, with nothing done, if the lanes lie too far apart. */
INLINE bool sample_by_windows(__global const float *field, Grid grid, const Taps *taps, int count, int channels,
                              Sample *samples)
{
    int from[3] = {0, 0, 0}, to[3] = {1, 1, 1};
    FOR_EACH_AXIS (axis) {
        from[axis] = least_whole_lane(taps->first[axis]);
        to[axis] = greatest_whole_lane(taps->first[axis]) + count;
    }
    const long rows = (long)(to[1] - from[1]) * (to[2] - from[2]);
    if (to[0] - from[0] > 2 * LANES || rows > (DIMENSIONS == 3 ? 8 * count * count : 8 * count)) return false;

    const int outer = count == CUBIC_TAPS; /* rows at each end that bound nothing */
    for (int z = from[2]; z < to[2]; z++) {
        if (outer)
            add_window_row(field, grid, taps, span_at(grid, from[0], from[1], z), count, channels, false, samples);
        for (int y = from[1] + outer; y < to[1] - outer; y++)
            add_window_row(field, grid, taps, span_at(grid, from[0], y, z), count, channels, true, samples);
        if (outer)
            add_window_row(field, grid, taps, span_at(grid, from[0], to[1] - 1, z), count, channels, false, samples);
    }
    return true;
}

/* Lanes in one row share their weights along y and z, so the rows are summed before any lane picks. */
INLINE bool sample_in_line(__global const float *field, Grid grid, const Taps *taps, int count, int channels,
                           Sample *samples)
{
    const Span corner = span_at(grid, taps->first[0].s0, taps->first[1].s0, taps->first[DIMENSIONS - 1].s0);
    if (taps->first[0][LANES - 1] + count - corner.at[0] > 2 * LANES) return false;
    UNROLLED_FOR (int channel = 0; channel < channels; channel++) {
        lanes low = -0.0f, high = -0.0f, sum = -0.0f;
        UNROLLED_FOR (int number = 0; number < (DIMENSIONS == 3 ? count * count : count); number++) {
            const int y = number % count, z = number / count;
            const lanes weight = taps->weights[1][y] * (DIMENSIONS == 3 ? taps->weights[DIMENSIONS - 1][z] : 1.0f);
            __global const float *at =
                field + channel * grid.plane + corner.index + y * grid.stride[1] + z * grid.stride[2];
            low += weight * load(at);
            high += weight * load(at + LANES);
        }
        UNROLLED_FOR (int tap = 0; tap < count; tap++)
            sum += taps->weights[0][tap] * pick(low, high, taps->first[0] - corner.at[0] + tap);
        samples[channel].value = sum;
    }
    return true;
}
#endif

/* Looks up `channels` planes at a confined point, with `count` taps along each axis; the grid's ghosts must be filled.
 * `in_line` promises that the lanes share a row and rise along x, and asks for no bounds. All three are constants where
 * this is called. */
INLINE void sample(__global const float *field, Grid grid, Point point, int count, int channels, bool in_line,
                   Sample *samples)
{
    const Taps taps = place_taps(point, count);
    UNROLLED_FOR (int channel = 0; channel < channels; channel++)
        samples[channel] = (Sample){(lanes)0.0f, (lanes)FLT_MAX, (lanes)-FLT_MAX};
#ifdef HAS_WINDOWS
    if (in_line ? sample_in_line(field, grid, &taps, count, channels, samples)
                : sample_by_windows(field, grid, &taps, count, channels, samples))
        return;
#endif
    sample_by_gathers(field, grid, &taps, count, channels, samples);
}

/* Keeps a value between the cells round it, so that no new peaks grow. NaN stays NaN. */
INLINE lanes limited(lanes value, Sample bounds)
{
    return lesser(bounds.high, greater(bounds.low, value));
}

/* The centres of a span of `grid`, in another grid that covers the same space with `ratio` times as many cells. */
INLINE Point rescaled(Grid grid, Span span, Triple ratio)
{
    Point point;
    FOR_EACH_AXIS (axis) {
        const lanes cell = lesser(to_float(coordinate(span, axis)), grid.cells[axis] - 1);
        point.at[axis] = (cell + 0.5f) * ratio.at[axis] - 0.5f;
    }
    return point;
}
