/* Carries fields with the flow. All share one map of how far the fluid came in this step, in cells. */
#include "kernels/core/compute/sample.cl"
#include "kernels/sim/grid/advect.h"

/* Fills the map at cell centres, one ghost deep. With `bends` the path is Fortin's corrected one: the second-order term
 * of a steady flow. */
__kernel void trace_back(__global float *map, __global const float *velocity, Grid grid, float cells_per_speed,
                         int bends)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 2) {
        const int index = span_at(grid, x - 1, get_global_id(1) - 1, get_global_id(2) - 1).index;
        lanes speed[DIMENSIONS], fastest = 0.0f;
        FOR_EACH_AXIS (axis) {
            speed[axis] = centred(velocity, grid, index, axis);
            fastest = greater(fastest, magnitude(speed[axis]));
        }
        FOR_EACH_AXIS (axis) {
            lanes change = 0.0f;
            FOR_EACH_AXIS (along)
                if (bends) change += speed[along] * shear(velocity, grid, index, axis, along);
            /* The series fails where the flow turns by a radian in a step; the limit keeps the path near. */
            change = within(0.5f * cells_per_speed * change, -0.5f * fastest, 0.5f * fastest);
            store(map + axis * grid.plane + index, cells_per_speed * (speed[axis] - change));
        }
    }
}

/* How far a span's cells came, and from where. */
typedef struct {
    Point moved, source;
} Trip;

/* A CPU finds several trips before it follows any. Their long chains of arithmetic then overlap, where each would
 * otherwise wait behind a branch of `sample` that was guessed wrong. */
enum { TRIPS = LANES == 1 ? 1 : 16 };
#define FOR_EACH_BATCH(first, count)                                                                                   \
    for (int first = get_global_id(0) * LANES; first < (count); first += get_global_size(0) * LANES * TRIPS)
#define FOR_EACH_TRIP(trip, first, count)                                                                              \
    _Pragma("nounroll") for (int trip = 0; trip < TRIPS && first + trip * LANES < (count); trip++)

INLINE Trip trip_of(Grid grid, Reach reach, Span span, Point moved, Pass pass)
{
    Point source;
    FOR_EACH_AXIS (axis) source.at[axis] = to_float(coordinate(span, axis)) - pass.direction * moved.at[axis];
    return (Trip){moved, confine(source, grid, reach)};
}

INLINE void carry(__global float *to, __global const float *from, __global const float *reversed, Grid grid, Span span,
                  const Trip *trip, Pass pass, int channels, Look look)
{
    const Point confined = trip->source;
    Sample samples[3];
    if (pass.kind == PASS_CUBIC) {
        sample(from, grid, confined, CUBIC_TAPS, channels, look, samples);
        UNROLLED_FOR (int channel = 0; channel < channels; channel++)
            samples[channel].value = limited(samples[channel].value, samples[channel]);
    } else {
        sample(from, grid, confined, LINEAR_TAPS, channels, look, samples);
    }
    if (pass.kind == PASS_MACCORMACK) {
        /* Going there and back should change nothing; half of what it does change is this step's error. That does not
         * hold where either way passes through a wall. */
        int_lanes crossed = 0;
        FOR_EACH_AXIS (axis) {
            const lanes own = to_float(coordinate(span, axis)), far = magnitude(trip->moved.at[axis]);
            if (pass.passable_walls >> 2 * axis & 1) crossed |= own - far < 1.0f;
            if (pass.passable_walls >> 2 * axis & 2) crossed |= own + far > grid.cells[axis] - 2.0f;
        }
        Sample returned[3];
        sample(reversed, grid, confined, LINEAR_TAPS, channels, look, returned);
        UNROLLED_FOR (int channel = 0; channel < channels; channel++) {
            const lanes error = 0.5f * (load(from + channel * grid.plane + span.index) - returned[channel].value);
            samples[channel].value = limited(samples[channel].value + (crossed ? 0.0f : error), samples[channel]);
        }
    }
    UNROLLED_FOR (int channel = 0; channel < channels; channel++) {
        /* Faded values are dropped before they become denormal, which not every driver flushes. In a volume it pays to
         * drop them sooner, since what is clear is skipped. */
        const lanes value = pass.keep[channel] * samples[channel].value;
        store(to + channel * grid.plane + span.index,
              magnitude(value) < (DIMENSIONS == 3 && look == LOOK_SPARSE ? 1e-5f : 1e-20f) ? 0.0f : value);
    }
}

/* One plane on the map's own grid: the velocity across `face_axis`, or with -1 a field at cell centres. */
__kernel void carry_plane(__global float *to, __global const float *from, __global const float *reversed, Grid grid,
                          Reach reach, __global const float *map, Pass pass, int face_axis)
{
    const int offset = face_axis < 0 ? 0 : face_axis * grid.plane, behind = face_axis < 0 ? 0 : grid.stride[face_axis];
    const int count = grid.cells[0] + (face_axis == 0);
    FOR_EACH_BATCH (x, count) {
        Trip trips[TRIPS];
        FOR_EACH_TRIP (n, x, count) {
            const Span span = own_span(grid, x + n * LANES);
            Point moved;
            FOR_EACH_AXIS (axis) {
                __global const float *at = map + axis * grid.plane + span.index;
                moved.at[axis] = coordinate(span, 0) < count ? 0.5f * (load(at) + load(at - behind)) : 0.0f;
            }
            trips[n] = trip_of(grid, reach, span, moved, pass);
        }
        FOR_EACH_TRIP (n, x, count)
            carry(to + offset, from + offset, reversed + offset, grid, own_span(grid, x + n * LANES), &trips[n], pass,
                  1, face_axis < 0 ? LOOK_SPARSE : LOOK_ANYWHERE);
    }
}

/* The three planes of colour. The map's grid has `ratio` times as many cells along each axis. */
__kernel void carry_dye(__global float *to, __global const float *from, __global const float *reversed, Grid grid,
                        Reach reach, __global const float *map, Pass pass, Grid map_grid, Triple ratio)
{
    FOR_EACH_BATCH (x, grid.cells[0]) {
        Trip trips[TRIPS];
        FOR_EACH_TRIP (n, x, grid.cells[0]) {
            const Span span = own_span(grid, x + n * LANES);
            Sample coarse[DIMENSIONS];
            if (ratio.at[0] * ratio.at[1] * ratio.at[2] == 1.0f)
                FOR_EACH_AXIS (axis)
                    coarse[axis].value = in_row(grid, span) ? load(map + axis * grid.plane + span.index) : 0.0f;
            else
                sample(map, map_grid, rescaled(grid, span, ratio), LINEAR_TAPS, DIMENSIONS, LOOK_IN_LINE, coarse);
            Point moved;
            FOR_EACH_AXIS (axis) moved.at[axis] = coarse[axis].value * (1.0f / ratio.at[axis]);
            trips[n] = trip_of(grid, reach, span, moved, pass);
        }
        FOR_EACH_TRIP (n, x, grid.cells[0])
            carry(to, from, reversed, grid, own_span(grid, x + n * LANES), &trips[n], pass, 3, LOOK_SPARSE);
    }
}
