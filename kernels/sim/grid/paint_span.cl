/* What the kernels that paint a field have in common. */
#pragma once

#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/sim/grid/paint.h"

INLINE Span painted_span(Grid grid, Paint paint, int x)
{
    return span_at(grid, paint.first[0] + x, paint.first[1] + get_global_id(1), paint.first[2] + get_global_id(2));
}

INLINE void blend_into(__global float *at, lanes value, lanes share)
{
    const lanes old = load(at);
    store(at, share >= 1.0f ? value : share > 0.0f ? blend(old, value, share) : old);
}

/* Value noise from 0 to 1, over space and time. */
INLINE lanes flicker_noise(Flicker flicker, Point point)
{
    int_lanes corner[DIMENSIONS];
    lanes share[DIMENSIONS], sum = 0.0f;
    FOR_EACH_AXIS (axis) {
        const lanes at = within(point.at[axis] / flicker.patch_size, -1e6f, 1e6f), whole = round_down(at);
        corner[axis] = to_int(whole);
        share[axis] = ease(at - whole);
    }
    for (int number = 0; number < 2 << DIMENSIONS; number++) {
        const int later = number >> DIMENSIONS;
        uint_lanes bits = flicker.beat + later;
        lanes weight = later ? flicker.phase : 1.0f - flicker.phase;
        FOR_EACH_AXIS (axis) {
            const int high = number >> axis & 1;
            bits = hash_mix(bits) + as_uint_lanes(corner[axis] + high);
            weight *= high ? share[axis] : 1.0f - share[axis];
        }
        sum += weight * hash_unit(bits);
    }
    return ease(2.0f * sum - 0.5f);
}

/* The factor on an emitter's values. The noise is spared where the span takes no share of them. */
INLINE lanes flicker_level(Flicker flicker, Point point, lanes share)
{
    if (flicker.depth <= 0.0f || !any_lane(share > 0.0f)) return 1.0f;
    return 1.0f - flicker.depth * flicker_noise(flicker, point);
}
