/* Interpolates a staggered velocity field at scattered positions. */
#pragma once

#include "kernels/core/compute/sample.cl"

/* `position` counts cells from the low corner. */
INLINE Point velocity_at(__global const float *velocity, Grid grid, Point position)
{
    SampleBounds reach;
    FOR_EACH_AXIS (axis) {
        reach.low[axis] = -1.0f;
        reach.high[axis] = grid.cells[axis];
    }
    Point found;
    FOR_EACH_AXIS (component) {
        Point point;
        FOR_EACH_AXIS (axis) point.at[axis] = position.at[axis] - (axis == component ? 0.0f : 0.5f);
        const Taps taps = interpolation_taps(confine(point, grid, reach), LINEAR_TAPS);
        Sample seen = {(lanes)0.0f};
        sample_by_gathers(velocity + component * grid.plane, grid, &taps, LINEAR_TAPS, 1, &seen);
        found.at[component] = seen.value;
    }
    return found;
}
