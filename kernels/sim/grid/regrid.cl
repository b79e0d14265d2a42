/* Resamples a field onto another grid over the same domain. */
#include "kernels/core/compute/sample.cl"

/* Clamped cubic interpolation from the old grid, which has `ratio` times as many cells. Values lie on the faces across
 * `face_axis`, or with -1 at cell centres. */
__kernel void resample_plane(__global float *to, Grid grid, __global const float *from, Grid old_grid,
                             SampleBounds reach, Triple ratio, int channel, int face_axis, float scale)
{
    FOR_EACH_SPAN (x, grid.cells[0] + (face_axis == 0)) {
        const Span span = own_span(grid, x);
        Point point;
        FOR_EACH_AXIS (axis) {
            const float inset = axis == face_axis ? 0.0f : 0.5f;
            point.at[axis] = (to_float(coordinate(span, axis)) + inset) * ratio.at[axis] - inset;
        }
        const Taps taps = interpolation_taps(confine(point, old_grid, reach), CUBIC_TAPS);
        Sample interpolated = NO_SAMPLE;
        sample_by_gathers(from + channel * old_grid.plane, old_grid, &taps, CUBIC_TAPS, 1, &interpolated);
        store(to + channel * grid.plane + span.index, scale * limited(interpolated.value, interpolated));
    }
}
