/* Eddies that are smaller than the velocity's cells, as noise that the flow carries (Kim et al. 2008). The noise is a
 * sum of shear waves with Kolmogorov's spectrum (Kraichnan 1970). Its coordinates are advected, and so get stretched;
 * two sets take turns, and each starts anew while its weight is zero (Neyret 2003). */
#pragma once

#include "kernels/core/compute/sample.cl"
#include "kernels/sim/smoke/detail.h"

INLINE Point clamped_to(Point point, Grid grid)
{
    FOR_EACH_AXIS (axis) point.at[axis] = within(point.at[axis], 0.0f, grid.cells[axis] - 1.001f);
    return point;
}

/* An eddy of one cell's size turns over at the difference of velocity across that cell, h |∇u|, so that sets the
 * amplitude. A uniform flow gets none. `fresh_set` starts anew, unless it is -1. */
__kernel void advect_eddies(__global float *to, __global const float *from, __global const float *displacements,
                            Grid grid, float strength, int fresh_set)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        Point displacement, departure;
        lanes squares = 0.0f;
        FOR_EACH_AXIS (axis) {
            __global const float *at = displacements + axis * grid.plane + span.index;
            displacement.at[axis] = in_row(grid, span) ? load(at) : 0.0f;
            departure.at[axis] = to_float(coordinate(span, axis)) - displacement.at[axis];
            FOR_EACH_AXIS (along) squares += slope(at, stride_of(grid, along)) * slope(at, stride_of(grid, along));
        }
        store(to + EDDY_AMPLITUDE * grid.plane + span.index, in_row(grid, span) ? strength * root(squares) : 0.0f);
#pragma nounroll
        for (int set = 0; set < NOISE_SETS; set++) {
            Sample offsets[DIMENSIONS];
            sample(from + 3 * set * grid.plane, grid, clamped_to(departure, grid), LINEAR_TAPS, DIMENSIONS,
                   SAMPLE_ANYWHERE, offsets);
            FOR_EACH_AXIS (axis)
                store(to + (3 * set + axis) * grid.plane + span.index,
                      set == fresh_set ? (lanes)0.0f : offsets[axis].value - displacement.at[axis]);
        }
    }
}

/* Within 6% of -sin(2π turns): two parabolas. Adding and taking away 1.5 × 2²³ would round faster, but a compiler may
 * drop that. */
INLINE lanes rough_sine(lanes turns)
{
    const lanes phase = 2.0f * (turns - round_down(turns)) - 1.0f;
    return 4.0f * phase * (1.0f - magnitude(phase));
}

/* Adds the eddies' displacement in a step, at a point in the velocity's cells. */
INLINE Point with_eddies(Point displacement, __global const float *eddies, __global const Noise *noise, Point point,
                         DetailPass pass)
{
    const Grid grid = pass.flow_grid;
    const Point inside = clamped_to(point, grid);
    Sample amplitude;
    sample(eddies + EDDY_AMPLITUDE * grid.plane, grid, inside, LINEAR_TAPS, 1, SAMPLE_IN_LINE, &amplitude);
    const lanes scale = lesser(amplitude.value, pass.longest_eddy_step);
    if (!any_lane(scale > 1e-3f)) return displacement;
#pragma nounroll
    for (int set = 0; set < NOISE_SETS; set++) {
        Sample offsets[DIMENSIONS];
        sample(eddies + 3 * set * grid.plane, grid, inside, LINEAR_TAPS, DIMENSIONS, SAMPLE_IN_LINE, offsets);
        UNROLLED_FOR (int i = 0; i < NOISE_WAVES; i++) {
            __global const NoiseWave *wave = &noise->waves[set][i];
            lanes turns = wave->phase;
            FOR_EACH_AXIS (axis) turns += wave->wave_vector[axis] * (point.at[axis] + offsets[axis].value);
            const lanes swing = greater(scale - 1e-3f, 0.0f) * rough_sine(turns);
            FOR_EACH_AXIS (axis) displacement.at[axis] += wave->direction[axis] * swing;
        }
    }
    return displacement;
}
