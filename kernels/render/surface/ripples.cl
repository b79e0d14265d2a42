/* The slopes of ripples as texels: a repeating pattern of plane waves, or those that the flow carries. */
#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/render/surface/records.h"
#include "kernels/render/texels.h"
#include "kernels/sim/ripples/ripples.h"

/* cos(2π × turns) within 0.0002, by the Taylor series of the sine over a half turn. */
INLINE lanes cosine_of_turns(lanes turns)
{
    const lanes angle = 2.0f * M_PI_F * (magnitude(turns - round_down(turns) - 0.5f) - 0.25f), square = angle * angle;
    return angle * (1.0f - square * (1.0f / 6 - square * (1.0f / 120 - square * (1.0f / 5040))));
}

/* Red and green of each texel are the slopes along x and z, from -1 to 1 in units of MAX_RIPPLE_SLOPE. */
INLINE int_lanes texel_of_slopes(const lanes slopes[2])
{
    return to_int(within(128.0f + 127.5f * slopes[0], 0.0f, 255.0f)) |
           to_int(within(128.0f + 127.5f * slopes[1], 0.0f, 255.0f)) << 8;
}

__kernel void pack_ripples(__global uint *texels, RippleWaves waves)
{
    const int z = get_global_id(1);
    FOR_EACH_SPAN (x, RIPPLE_TEXELS) {
        const lanes across = to_float(x + LANE_NUMBERS);
        lanes slopes[2] = {(lanes)0.0f, (lanes)0.0f};
        NARROW_UNROLLED_FOR (int i = 0; i < RIPPLE_WAVES; i++) {
            const RippleWave wave = waves.at[i];
            const lanes value =
                cosine_of_turns((wave.crests[0] * across + wave.crests[1] * z) * (1.0f / RIPPLE_TEXELS) + wave.phase);
            slopes[0] += wave.steepness[0] * value;
            slopes[1] += wave.steepness[1] * value;
        }
        *(__global int_lanes *)(texels + z * RIPPLE_TEXELS + x) = texel_of_slopes(slopes);
    }
}

/* The same texels for the ripples that the flow carries, `age` ticks on. The border is flat, and goes on beyond the
 * domain. */
__kernel void pack_ripple_field(__global uint *texels, int pitch, __global const float *planes, Grid grid, float age)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const int_lanes is_inside = (coordinate(span, 0) > 0) & (coordinate(span, 0) < grid.cells[0] - 1) &
                                    (coordinate(span, 1) > 0) & (coordinate(span, 1) < grid.cells[1] - 1);
        lanes slopes[2];
        UNROLLED_FOR (int axis = 0; axis < 2; axis++) {
            const int stride = stride_of(grid, axis);
            const lanes steepness = (slope(planes + RIPPLE_HEIGHT * grid.plane + span.index, stride) +
                                     age * slope(planes + RIPPLE_RISE * grid.plane + span.index, stride)) *
                                    (1.0f / MAX_RIPPLE_SLOPE);
            slopes[axis] = is_inside ? steepness / (1.0f + magnitude(steepness)) : 0.0f;
        }
        *(__global int_lanes *)(texels + span.at[1] * pitch + x) = texel_of_slopes(slopes);
    }
}
