/* Linear and cubic (Catmull-Rom) interpolation in a dense grid.
 *
 * Gathers are slow on a CPU, but neighbouring lanes mostly sample neighbouring cells. So each row that any lane
 * needs is loaded as a window two vectors wide, from which every lane picks its taps with a permute instruction.
 * Gathers remain for spans whose lanes lie too far apart, and for devices without that instruction. */
#pragma once

#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"

enum { LINEAR_TAPS = 2, CUBIC_TAPS = 4 };

/* `low` and `high` are the extremes of the 2 × 2 (× 2) cells round the point, for a min-max limiter. */
typedef struct {
    lanes value, low, high;
} Sample;

#define NO_SAMPLE ((Sample){(lanes)0.0f, (lanes)FLT_MAX, (lanes)-FLT_MAX})

typedef enum {
    SAMPLE_ANYWHERE,
    SAMPLE_SPARSE, /* the field is mostly 0; the value is valid only after limited() */
    SAMPLE_IN_LINE /* the lanes share a row and ascend in x; `low` and `high` are not computed */
} SampleHint;

typedef struct {
    int_lanes first[DIMENSIONS]; /* the cell of the first tap */
    lanes weights[DIMENSIONS][CUBIC_TAPS];
} Taps;

/* Wraps a point round the periodic axes, and clamps it on the others. NaN becomes the lower bound. */
INLINE Point confine(Point point, Grid grid, SampleBounds reach)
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

/* The weights of linear or Catmull-Rom interpolation. Every coordinate must be at least -1. */
INLINE Taps interpolation_taps(Point point, int count)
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

/* The weight of tap `number`, or 0 if the stencil has no such tap. */
INLINE lanes tap_weight(const Taps *taps, int axis, int_lanes number, int count)
{
    lanes weight = 0.0f;
    UNROLLED_FOR (int tap = 0; tap < count; tap++) {
        const lanes own = taps->weights[axis][tap]; /* read under the condition, it would keep `taps` in memory */
        weight = number == tap ? own : weight;
    }
    return weight;
}

/* The weight of one row of the stencil, and whether that row counts toward the limiter's bounds. */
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

/* `row` is a pointer because Rusticl 25.0 miscompiles a Row that is passed by value. */
INLINE void add_row(Sample *sample, const lanes *values, const Taps *taps, const Row *row, int count,
                    bool may_be_nearest)
{
    lanes sum = values[0] * taps->weights[0][0];
    UNROLLED_FOR (int tap = 1; tap < count; tap++) sum += values[tap] * taps->weights[0][tap];
    sample->value += row->weight * sum;
    if (!may_be_nearest) return;
    const lanes left = values[count / 2 - 1], right = values[count / 2];
    sample->low = lesser(row->is_nearest ? lesser(left, right) : FLT_MAX, sample->low);
    sample->high = greater(row->is_nearest ? greater(left, right) : -FLT_MAX, sample->high);
}

INLINE void gather_row(__global const float *field, Grid grid, const Taps *taps, int_lanes corner, int y, int z,
                       int count, int channels, Sample *samples)
{
    const Row row = weigh_row(taps, y, z, count);
    __global const float *start = field + y * grid.stride[1] + z * grid.stride[2];
    UNROLLED_FOR (int channel = 0; channel < channels; channel++) {
        lanes values[CUBIC_TAPS];
        UNROLLED_FOR (int tap = 0; tap < count; tap++) values[tap] = gather(start + channel * grid.plane + tap, corner);
        add_row(&samples[channel], values, taps, &row, count, true);
    }
}

INLINE void sample_by_gathers(__global const float *field, Grid grid, const Taps *taps, int count, int channels,
                              Sample *samples)
{
    int_lanes corner = grid.origin;
    FOR_EACH_AXIS (axis) corner += taps->first[axis] * stride_of(grid, axis);
#if LANES == 1
        /* The layers stay a loop: unrolled, 192 loads of a cubic sample of dye take all of a GPU's registers. */
#pragma nounroll
    for (int z = 0; z < (DIMENSIONS == 3 ? count : 1); z++)
        UNROLLED_FOR (int y = 0; y < count; y++) gather_row(field, grid, taps, corner, y, z, count, channels, samples);
#else
#pragma nounroll
    for (int number = 0; number < (DIMENSIONS == 3 ? count * count : count); number++)
        gather_row(field, grid, taps, corner, number % count, number / count, count, channels, samples);
#endif
}

#if NATIVE_VECTORS && ((LANES == 16 && defined(__AVX512F__)) || (LANES == 8 && defined(__AVX2__)))
#define HAS_WINDOWS 1

/* Element `at` of the concatenation of the two vectors. */
INLINE lanes pick(lanes low, lanes high, int_lanes at)
{
#if LANES == 16
    return __builtin_ia32_vpermi2varps512(low, at, high);
#else
    return at > 7 ? __builtin_ia32_permvarsf256(high, at) : __builtin_ia32_permvarsf256(low, at);
#endif
}

enum { MOST_WINDOW_ROWS = DIMENSIONS == 3 ? 12 : 32 };

/* The box of cells that any lane needs. If the lanes' x offsets differ by at most one cell, plain loads replace the
 * permute: `shifted` is then the first tap of the lanes that lag, and `weights` has one extra tap. */
typedef struct {
    int from[3], to[3], shifted;
    int_lanes first, leads; /* each lane's first tap in the window; whether the lane is one cell ahead */
    lanes weights[CUBIC_TAPS + 1];
    lanes *row_weights; /* in 3D */
} SampleWindow;

/* How the lanes' x offsets compare: all equal, within one cell, or farther apart. */
typedef enum { OFFSETS_EQUAL, OFFSETS_ADJACENT, OFFSETS_APART } LaneOffsets;

INLINE Sample sum_along_row(__global const float *row, const SampleWindow *window, const Taps *taps, int count,
                            LaneOffsets offsets)
{
    lanes values[CUBIC_TAPS + 1], sum = -0.0f;
    const int near = count / 2 - 1;
    if (offsets != OFFSETS_APART) {
        UNROLLED_FOR (int tap = 0; tap < count + (offsets == OFFSETS_ADJACENT); tap++) {
            values[tap] = load(row + window->shifted + tap);
            sum += values[tap] * (offsets == OFFSETS_EQUAL ? taps->weights[0][tap % count] : window->weights[tap]);
        }
        if (offsets == OFFSETS_ADJACENT) values[near] = window->leads ? values[near + 2] : values[near];
    } else {
        const lanes low = load(row + window->from[0]), high = load(row + window->from[0] + LANES);
        UNROLLED_FOR (int tap = 0; tap < count; tap++) {
            values[tap] = pick(low, high, window->first + tap);
            sum += values[tap] * taps->weights[0][tap];
        }
    }
    return (Sample){sum, lesser(values[near], values[near + 1]), greater(values[near], values[near + 1])};
}

/* Adds a row's or a layer's sum. `number` is its tap index for each lane, along the axis that is being summed. */
INLINE void add_partial_sum(Sample *sum, Sample part, lanes weight, int_lanes number, int count, bool may_be_nearest)
{
    sum->value += weight * part.value;
    if (!may_be_nearest) return;
    const int_lanes is_nearest = (number == count / 2 - 1) | (number == count / 2);
    sum->low = is_nearest ? lesser(part.low, sum->low) : sum->low;
    sum->high = is_nearest ? greater(part.high, sum->high) : sum->high;
}

INLINE void add_window_row(__global const float *layer, Grid grid, const SampleWindow *window, const Taps *taps, int y,
                           int count, int channels, LaneOffsets offsets, bool may_be_nearest, Sample *sums)
{
    const int_lanes number = y - taps->first[1];
    const lanes weight =
        DIMENSIONS == 3 ? window->row_weights[y - window->from[1]] : tap_weight(taps, 1, number, count);
    UNROLLED_FOR (int channel = 0; channel < channels; channel++) {
        __global const float *row = layer + channel * grid.plane + y * grid.stride[1];
        if (DIMENSIONS == 2 && !may_be_nearest) PREFETCH(row + window->from[0] + 6 * LANES);
        add_partial_sum(&sums[channel], sum_along_row(row, window, taps, count, offsets), weight, number, count,
                        may_be_nearest);
    }
}

/* Adds one z layer. The outermost rows and layers of a cubic stencil do not count toward the limiter's bounds. */
INLINE void add_window_layer(__global const float *layer, Grid grid, const SampleWindow *window, const Taps *taps,
                             int count, int channels, LaneOffsets offsets, bool may_be_nearest, Sample *sums)
{
    const int outer = count == CUBIC_TAPS && may_be_nearest;
    if (outer) add_window_row(layer, grid, window, taps, window->from[1], count, channels, offsets, false, sums);
#pragma nounroll
    for (int y = window->from[1] + outer; y < window->to[1] - outer; y++)
        add_window_row(layer, grid, window, taps, y, count, channels, offsets, may_be_nearest, sums);
    if (outer) add_window_row(layer, grid, window, taps, window->to[1] - 1, count, channels, offsets, false, sums);
}

INLINE void add_window(__global const float *field, Grid grid, SampleWindow *window, const Taps *taps, int count,
                       int channels, LaneOffsets offsets, Sample *samples)
{
#if DIMENSIONS == 2
    add_window_layer(field + grid.origin, grid, window, taps, count, channels, offsets, true, samples);
#else
    for (int y = window->from[1]; y < window->to[1]; y++)
        window->row_weights[y - window->from[1]] = tap_weight(taps, 1, y - taps->first[1], count);
#pragma nounroll
    for (int z = window->from[2]; z < window->to[2]; z++) {
        __global const float *layer = field + grid.origin + z * grid.stride[2];
        const int_lanes number = z - taps->first[2];
        const lanes weight = tap_weight(taps, 2, number, count);
        Sample sums[3];
        UNROLLED_FOR (int channel = 0; channel < channels; channel++) sums[channel] = NO_SAMPLE;
        if (count == CUBIC_TAPS && (z == window->from[2] || z == window->to[2] - 1))
            add_window_layer(layer, grid, window, taps, count, channels, offsets, false, sums);
        else
            add_window_layer(layer, grid, window, taps, count, channels, offsets, true, sums);
        UNROLLED_FOR (int channel = 0; channel < channels; channel++)
            add_partial_sum(&samples[channel], sums[channel], weight, number, count, true);
    }
#endif
}

/* The commonest case: every lane needs the same rows. */
INLINE void add_same_rows(__global const float *field, Grid grid, const SampleWindow *window, const Taps *taps,
                          int count, int channels, LaneOffsets offsets, Sample *samples)
{
    const int near = count / 2 - 1;
    field += span_at(grid, 0, window->from[1], window->from[DIMENSIONS - 1]).index;
    UNROLLED_FOR (int channel = 0; channel < channels; channel++)
        UNROLLED_FOR (int z = 0; z < (DIMENSIONS == 3 ? count : 1); z++) {
            lanes layer = -0.0f;
            UNROLLED_FOR (int y = 0; y < count; y++) {
                __global const float *row = field + channel * grid.plane + y * grid.stride[1] + z * grid.stride[2];
                if (DIMENSIONS == 2 && y == count - 1) PREFETCH(row + window->from[0] + 6 * LANES);
                const Sample part = sum_along_row(row, window, taps, count, offsets);
                layer += taps->weights[1][y] * part.value;
                if ((uint)(y - near) > 1 || (DIMENSIONS == 3 && (uint)(z - near) > 1)) continue;
                samples[channel].low = lesser(part.low, samples[channel].low);
                samples[channel].high = greater(part.high, samples[channel].high);
            }
            samples[channel].value += layer * (DIMENSIONS == 3 ? taps->weights[DIMENSIONS - 1][z] : 1.0f);
        }
}

/* Whether all the cells that set the limiter's bounds are 0, which makes a limited sample 0. This is an early exit:
 * most of a volume has no dye and no heat. */
INLINE bool window_is_zero(__global const float *field, Grid grid, const SampleWindow *window, int count, int channels)
{
    const int outer = count == CUBIC_TAPS;
    int_lanes bits = 0;
    for (int z = window->from[2] + outer; z < window->to[2] - outer; z++) {
        for (int y = window->from[1] + outer; y < window->to[1] - outer; y++)
            UNROLLED_FOR (int channel = 0; channel < channels; channel++) {
                __global const float *row = field + channel * grid.plane + span_at(grid, 0, y, z).index;
                bits |= as_int_lanes(load(row + window->from[0] + outer)) |
                        as_int_lanes(load(row + GREATER_OF(window->to[0] - outer - LANES, window->from[0])));
            }
        if (any_lane(bits != 0)) return false;
    }
    return true;
}

/* Returns false, and writes nothing, if the lanes lie too far apart for one window. */
INLINE bool sample_by_windows(__global const float *field, Grid grid, const Taps *taps, int count, int channels,
                              bool may_be_zero, Sample *samples)
{
    lanes row_weights[MOST_WINDOW_ROWS];
    SampleWindow window = {.row_weights = row_weights};
    const int_lanes shifts = taps->first[0] - LANE_NUMBERS;
    int_lanes differences = shifts ^ shifts.s0;
    FOR_EACH_AXIS (axis)
        if (axis > 0) differences |= taps->first[axis] ^ taps->first[axis].s0;
    const bool are_alike = !any_lane(differences != 0);
    FOR_EACH_AXIS (axis) {
        window.from[axis] = taps->first[axis].s0;
        window.to[axis] = window.from[axis] + count + (axis == 0 ? LANES - 1 : 0);
    }
    FOR_EACH_AXIS (axis) {
        if (are_alike) break;
        window.from[axis] = min_int_lane(taps->first[axis]);
        window.to[axis] = greatest_whole_lane(taps->first[axis]) + count;
        if (window.to[axis] - window.from[axis] > (axis == 0 ? 2 * LANES : MOST_WINDOW_ROWS)) return false;
    }
    if (DIMENSIONS == 3 && may_be_zero && window_is_zero(field, grid, &window, count, channels)) {
        UNROLLED_FOR (int channel = 0; channel < channels; channel++) samples[channel] = (Sample){0.0f, 0.0f, 0.0f};
        return true;
    }
    if (are_alike) {
        window.shifted = window.from[0];
        add_same_rows(field, grid, &window, taps, count, channels, OFFSETS_EQUAL, samples);
        return true;
    }
    const bool share_rows = DIMENSIONS == 2 && window.to[1] - window.from[1] == count;

    /* Only 8 lanes try plain loads. With 16, a permute is one instruction, and the lanes seldom stay within a cell. */
    window.shifted = min_int_lane(shifts);
    if (LANES == 8 && !any_lane(shifts > window.shifted + 1)) {
        window.leads = shifts > window.shifted;
        UNROLLED_FOR (int tap = 0; tap <= count; tap++)
            window.weights[tap] = window.leads ? (tap > 0 ? taps->weights[0][(tap + count - 1) % count] : 0.0f)
                                               : (tap < count ? taps->weights[0][tap % count] : 0.0f);
        if (share_rows)
            add_same_rows(field, grid, &window, taps, count, channels, OFFSETS_ADJACENT, samples);
        else
            add_window(field, grid, &window, taps, count, channels, OFFSETS_ADJACENT, samples);
    } else {
        window.first = taps->first[0] - window.from[0];
        if (LANES == 16 && share_rows)
            add_same_rows(field, grid, &window, taps, count, channels, OFFSETS_APART, samples);
        else
            add_window(field, grid, &window, taps, count, channels, OFFSETS_APART, samples);
    }
    return true;
}

/* Lanes in one row share their weights along y and z, so the rows are summed before any lane picks. */
INLINE void sum_in_line(__global const float *field, Grid grid, const Taps *taps, int count, int channels, bool is_wide,
                        Sample *samples)
{
    UNROLLED_FOR (int channel = 0; channel < channels; channel++) {
        lanes low = -0.0f, high = -0.0f, sum = -0.0f;
        UNROLLED_FOR (int number = 0; number < (DIMENSIONS == 3 ? count * count : count); number++) {
            const int y = number % count, z = number / count;
            const lanes weight = taps->weights[1][y] * (DIMENSIONS == 3 ? taps->weights[DIMENSIONS - 1][z] : 1.0f);
            __global const float *at = field + channel * grid.plane + y * grid.stride[1] + z * grid.stride[2];
            low += weight * load(at);
            high += weight * load(at + LANES);
        }
        UNROLLED_FOR (int tap = 0; tap < count; tap++)
            sum += taps->weights[0][tap] * pick(low, is_wide ? high : low, taps->first[0] - taps->first[0].s0 + tap);
        samples[channel].value = sum;
    }
}

INLINE bool sample_in_line(__global const float *field, Grid grid, const Taps *taps, int count, int channels,
                           Sample *samples)
{
    const Span corner = span_at(grid, taps->first[0].s0, taps->first[1].s0, taps->first[DIMENSIONS - 1].s0);
    const int width = taps->first[0][LANES - 1] + count - corner.at[0];
    if (width > 2 * LANES) return false;
    if (width <= LANES)
        sum_in_line(field + corner.index, grid, taps, count, channels, false, samples);
    else
        sum_in_line(field + corner.index, grid, taps, count, channels, true, samples);
    return true;
}
#endif

/* Interpolates `channels` planes at a point from confine(), with `count` taps along each axis. The ghost cells must
 * be filled, and `count` and `channels` must be compile-time constants. */
INLINE void sample(__global const float *field, Grid grid, Point point, int count, int channels, SampleHint hint,
                   Sample *samples)
{
    const Taps taps = interpolation_taps(point, count);
    UNROLLED_FOR (int channel = 0; channel < channels; channel++) samples[channel] = NO_SAMPLE;
#ifdef HAS_WINDOWS
    if (hint == SAMPLE_IN_LINE ? sample_in_line(field, grid, &taps, count, channels, samples)
                               : sample_by_windows(field, grid, &taps, count, channels, hint == SAMPLE_SPARSE, samples))
        return;
#endif
    sample_by_gathers(field, grid, &taps, count, channels, samples);
}

/* The min-max limiter: clamps a value to the range of the nearest cells, so no new extrema arise. NaN stays NaN. */
INLINE lanes limited(lanes value, Sample bounds)
{
    return lesser(bounds.high, greater(bounds.low, value));
}

/* The cell centres of a span, in the coordinates of a grid that has `ratio` times as many cells over the same space. */
INLINE Point rescaled(Grid grid, Span span, Triple ratio)
{
    Point point;
    FOR_EACH_AXIS (axis) {
        const lanes cell = lesser(to_float(coordinate(span, axis)), grid.cells[axis] - 1);
        point.at[axis] = (cell + 0.5f) * ratio.at[axis] - 0.5f;
    }
    return point;
}
