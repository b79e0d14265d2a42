/* A gas's field at the share s of a step, by motion-compensated interpolation along the step's displacement d = Δt u:
 *
 *   q(x) = (1 - s) q₀(x - s d) + s q₁(x + (1 - s) d)
 *
 * Both terms show a feature at the same place, so it moves, where a plain mix would show two fading copies. */
#include "kernels/core/compute/sample.cl"

/* Ghost cells may be stale between steps, so samples stay inside the domain, and the limiter bounds their outer taps.
 */
INLINE Point inside(Point point, Grid grid)
{
    SampleBounds reach;
    FOR_EACH_AXIS (axis) {
        reach.low[axis] = 0.0f;
        reach.high[axis] = grid.cells[axis] - 1.001f;
    }
    return confine(point, grid, reach);
}

/* Writes the displacement at the centres of the velocity's cells, in those cells. */
__kernel void find_displacements(__global float *displacements, __global const float *velocity, Grid grid,
                                 float cells_per_speed)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        FOR_EACH_AXIS (axis)
            store(displacements + axis * grid.plane + index, cells_per_speed * centred(velocity, grid, index, axis));
    }
}

/* `ratio` is how many cells the flow's grid has for each of the field's. */
__kernel void interpolate_along_flow(__global float *to, __global const float *earlier, __global const float *later,
                                     Grid grid, int channels, __global const float *displacements, Grid flow_grid,
                                     Triple ratio, float share)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        Sample moved[DIMENSIONS];
        sample(displacements, flow_grid, inside(rescaled(grid, span, ratio), flow_grid), LINEAR_TAPS, DIMENSIONS,
               SAMPLE_IN_LINE, moved);
#pragma nounroll
        for (int pass = 0; pass < 2 * channels; pass++) {
            const int plane = pass / 2 * grid.plane, is_later = pass % 2;
            Point point;
            FOR_EACH_AXIS (axis)
                point.at[axis] =
                    to_float(coordinate(span, axis)) + (is_later - share) / ratio.at[axis] * moved[axis].value;
            Sample found;
            sample((is_later ? later : earlier) + plane, grid, inside(point, grid), CUBIC_TAPS, 1, SAMPLE_SPARSE,
                   &found);
            __global float *at = to + plane + span.index;
            const lanes value = limited(found.value, found);
            store(at, is_later ? blend(load(at), value, share) : value);
        }
    }
}
