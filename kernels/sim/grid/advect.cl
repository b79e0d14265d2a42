/* Advection: ∂q/∂t + u·∇q = 0. Every scheme is built on the semi-Lagrangian step (Stam 1999), which traces each sample
 * back along the flow and interpolates the field at that departure point:
 *
 *   S q (x) = q(x - d),    d = Δt u
 *
 * The displacement d is found once, in cells, and shared by all fields.
 *
 *   semi-lagrangian   q' = S q, interpolated linearly
 *   corrected-map     the same, with the second-order path d = Δt u - Δt² (u·∇)u / 2 (Fortin 2011, eq. 2.69)
 *   cubic             that path, with Catmull-Rom interpolation
 *   maccormack        q' = S q + (q - S R q) / 2, where R q (x) = q(x + d) (Selle et al. 2008)
 *
 * MacCormack takes the reverse step R first, so that S q and S R q share their departure point. The last two schemes
 * clamp q' between the cells round that point, which keeps them stable. */
#include "kernels/core/compute/sample.cl"
#include "kernels/sim/grid/advect.h"

/* Writes the displacement d at cell centres, and in the first layer of ghost cells. */
__kernel ANY_GROUP void backtrace_cells(__global float *displacements, __global const float *velocity, Grid grid,
                                        float cells_per_speed, int second_order)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 2) {
        const int index = span_at(grid, x - 1, get_global_id(1) - 1, get_global_id(2) - 1).index;
        lanes speed[DIMENSIONS], fastest = 0.0f;
        FOR_EACH_AXIS (axis) {
            speed[axis] = centred(velocity, grid, index, axis);
            fastest = greater(fastest, magnitude(speed[axis]));
        }
        FOR_EACH_AXIS (axis) {
            lanes second_term = 0.0f;
            FOR_EACH_AXIS (along)
                if (second_order) second_term += speed[along] * shear(velocity, grid, index, axis, along);
            /* The Taylor series fails where the flow turns by a radian in a step, so its second term is limited. */
            second_term = within(0.5f * cells_per_speed * second_term, -0.5f * fastest, 0.5f * fastest);
            store(displacements + axis * grid.plane + index, cells_per_speed * (speed[axis] - second_term));
        }
    }
}

/* The displacement of a span's samples, and their departure points, in cells. */
typedef struct {
    Point displacement, departure;
} Backtrace;

/* A CPU backtraces a batch of spans before it interpolates any. Their long chains of arithmetic then overlap, where
 * each would otherwise wait behind a mispredicted branch of `sample`. */
enum { BATCH_SPANS = LANES == 1 ? 1 : 16 };
#define FOR_EACH_BATCH(first, count)                                                                                   \
    for (int first = get_global_id(0) * LANES; first < (count); first += get_global_size(0) * LANES * BATCH_SPANS)
#define FOR_EACH_IN_BATCH(trace, first, count)                                                                         \
    _Pragma("nounroll") for (int trace = 0; trace < BATCH_SPANS && first + trace * LANES < (count); trace++)

INLINE Backtrace backtrace_span(Grid grid, SampleBounds reach, Span span, Point displacement, AdvectionPass pass)
{
    Point departure;
    FOR_EACH_AXIS (axis) departure.at[axis] = to_float(coordinate(span, axis)) - pass.direction * displacement.at[axis];
    return (Backtrace){displacement, confine(departure, grid, reach)};
}

/* One pass of a scheme over one span. `reversed` is R q, which only PASS_MACCORMACK reads. */
INLINE void advect_span(__global float *to, __global const float *from, __global const float *reversed, Grid grid,
                        Span span, const Backtrace *trace, AdvectionPass pass, int channels, SampleHint hint)
{
    const Point departure = trace->departure;
    Sample samples[3];
    if (pass.kind == PASS_CUBIC) {
        sample(from, grid, departure, CUBIC_TAPS, channels, hint, samples);
        UNROLLED_FOR (int channel = 0; channel < channels; channel++)
            samples[channel].value = limited(samples[channel].value, samples[channel]);
    } else {
        sample(from, grid, departure, LINEAR_TAPS, channels, hint, samples);
    }
    if (pass.kind == PASS_MACCORMACK) {
        /* The round trip S R q should equal q, and half of the difference estimates the error of S q. The estimate is
         * dropped where either trace crosses a wall that fluid can pass. */
        int_lanes crossed = 0;
        FOR_EACH_AXIS (axis) {
            const lanes own = to_float(coordinate(span, axis)), far = magnitude(trace->displacement.at[axis]);
            if (pass.passable_walls >> 2 * axis & 1) crossed |= own - far < 1.0f;
            if (pass.passable_walls >> 2 * axis & 2) crossed |= own + far > grid.cells[axis] - 2.0f;
        }
        Sample round_trip[3];
        sample(reversed, grid, departure, LINEAR_TAPS, channels, hint, round_trip);
        UNROLLED_FOR (int channel = 0; channel < channels; channel++) {
            const lanes error = 0.5f * (load(from + channel * grid.plane + span.index) - round_trip[channel].value);
            samples[channel].value = limited(samples[channel].value + (crossed ? 0.0f : error), samples[channel]);
        }
    }
    UNROLLED_FOR (int channel = 0; channel < channels; channel++) {
        /* Faded values are set to zero before they become denormal, which not every driver flushes. Sparse 3D fields
         * have a higher threshold, since look-ups skip regions that are zero. */
        const lanes value = pass.retained[channel] * samples[channel].value;
        store(to + channel * grid.plane + span.index,
              magnitude(value) < (DIMENSIONS == 3 && hint == SAMPLE_SPARSE ? 1e-5f : 1e-20f) ? 0.0f : value);
    }
}

/* Advects one plane on the velocity's grid: the component along `face_axis`, or with -1 a cell-centred scalar. */
__kernel ANY_GROUP void advect_plane(__global float *to, __global const float *from, __global const float *reversed,
                                     Grid grid, SampleBounds reach, __global const float *displacements,
                                     AdvectionPass pass, int face_axis)
{
    const int offset = face_axis < 0 ? 0 : face_axis * grid.plane, behind = face_axis < 0 ? 0 : grid.stride[face_axis];
    const int count = grid.cells[0] + (face_axis == 0);
    FOR_EACH_BATCH (x, count) {
        Backtrace traces[BATCH_SPANS];
        FOR_EACH_IN_BATCH (n, x, count) {
            const Span span = own_span(grid, x + n * LANES);
            Point displacement;
            FOR_EACH_AXIS (axis) {
                __global const float *at = displacements + axis * grid.plane + span.index;
                displacement.at[axis] = coordinate(span, 0) < count ? 0.5f * (load(at) + load(at - behind)) : 0.0f;
            }
            traces[n] = backtrace_span(grid, reach, span, displacement, pass);
        }
        FOR_EACH_IN_BATCH (n, x, count)
            advect_span(to + offset, from + offset, reversed + offset, grid, own_span(grid, x + n * LANES), &traces[n],
                        pass, 1, face_axis < 0 ? SAMPLE_SPARSE : SAMPLE_ANYWHERE);
    }
}

/* Advects the three planes of dye. The velocity's grid has `ratio` times as many cells along each axis. */
__kernel ANY_GROUP void advect_dye(__global float *to, __global const float *from, __global const float *reversed,
                                   Grid grid, SampleBounds reach, __global const float *displacements,
                                   AdvectionPass pass, Grid velocity_grid, Triple ratio)
{
    FOR_EACH_BATCH (x, grid.cells[0]) {
        Backtrace traces[BATCH_SPANS];
        FOR_EACH_IN_BATCH (n, x, grid.cells[0]) {
            const Span span = own_span(grid, x + n * LANES);
            Sample coarse[DIMENSIONS];
            if (ratio.at[0] * ratio.at[1] * ratio.at[2] == 1.0f)
                FOR_EACH_AXIS (axis)
                    coarse[axis].value =
                        in_row(grid, span) ? load(displacements + axis * grid.plane + span.index) : 0.0f;
            else
                sample(displacements, velocity_grid, rescaled(grid, span, ratio), LINEAR_TAPS, DIMENSIONS,
                       SAMPLE_IN_LINE, coarse);
            Point displacement;
            FOR_EACH_AXIS (axis) displacement.at[axis] = coarse[axis].value * (1.0f / ratio.at[axis]);
            traces[n] = backtrace_span(grid, reach, span, displacement, pass);
        }
        FOR_EACH_IN_BATCH (n, x, grid.cells[0])
            advect_span(to, from, reversed, grid, own_span(grid, x + n * LANES), &traces[n], pass, 3, SAMPLE_SPARSE);
    }
}
