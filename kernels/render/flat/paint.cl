/* Paint on its ground, as texels of 16 bits: the root of the colour, as for dye, and then how far the paint hides the
 * ground. Thin paint mixes with the ground as if that were a pigment too, so a wash is a tint of the paint's colour.
 * The light comes from the upper left. */
#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/pixels.cl"
#include "kernels/core/scene/pigment.cl"
#include "kernels/render/flat/paint.h"
#include "kernels/render/texels.h"
#include "kernels/sim/grid/planes.h"

/* The slopes along x and y. The border counts as flat, so no ghost cells count. */
INLINE Point slopes_of(__global const float *plane, Grid grid, Span span)
{
    Point slopes;
    FOR_EACH_AXIS (axis)
        slopes.at[axis] = (coordinate(span, axis) > 0) & (coordinate(span, axis) < grid.cells[axis] - 1)
                              ? slope(plane + span.index, stride_of(grid, axis))
                              : 0.0f;
    return slopes;
}

/* What a glossy surface with these slopes mirrors: a window, and a faint fill light opposite. */
INLINE lanes highlights(Point slopes)
{
    const lanes x = slopes.at[0] - 0.3f, y = slopes.at[1] + 0.36f, window = saturate(1.0f - 9.0f * (x * x + y * y));
    const lanes fill = saturate(0.5f * (slopes.at[1] - slopes.at[0]) - 0.2f);
    return 0.55f * window * window * window + 0.04f * fill;
}

__kernel void pack_paint(__global uint *texels, int pitch, __global const float *dye, __global const float *coat,
                         __global const float *paper, Grid grid, PaintLook look)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes thickness = greater(load(coat + COAT_THICKNESS * grid.plane + span.index), 0.0f);
        const lanes hidden = saturate(thickness), bare = 1.0f - saturate(0.6f * thickness - 0.2f);
        /* Pigment settles in the hollows of the grain, which is granulation. */
        const lanes settled = look.grain > 0.0f ? 1.0f - 0.45f * look.grain * load(paper + span.index) : (lanes)1.0f;
        const lanes thinness = saturate(1.0f - settled * thickness),
                    per_paint = 1.0f / (settled * thickness + thinness);
        lanes channels[4];
        UNROLLED_FOR (int k = 0; k < 3; k++)
            channels[k] =
                (settled * load(dye + k * grid.plane + span.index) + thinness * look.ground_pigment[k]) * per_paint;
        from_pigment(channels);

        lanes cover = hidden;
        UNROLLED_FOR (int k = 0; k < 3; k++) {
            if (look.ground[k] > 1.0f) channels[k] *= blend(look.ground[k], 1.0f, hidden);
            cover = greater(1.0f - (channels[k] + 1e-3f) * (1.0f / (look.ground[k] + 1e-3f)), cover);
        }
        Point slopes = {{(lanes)0.0f, (lanes)0.0f}};
        if (look.grain > 0.0f) {
            const Point tooth = slopes_of(paper, grid, span);
            FOR_EACH_AXIS (axis) slopes.at[axis] = 0.3f * look.grain * bare * tooth.at[axis];
        }
        if (look.relief > 0.0f) {
            const Point ridges = slopes_of(coat + COAT_THICKNESS * grid.plane, grid, span);
            FOR_EACH_AXIS (axis) slopes.at[axis] += look.relief * ridges.at[axis];
        }
        const lanes upright = rough_inverse_root(1.0f + slopes.at[0] * slopes.at[0] + slopes.at[1] * slopes.at[1]);
        const lanes facing = (0.45f * slopes.at[0] - 0.55f * slopes.at[1]) * upright;
        lanes shade = greater(1.0f + facing - 0.3f * facing * facing, 0.0f),
              shine = look.gloss * hidden * highlights(slopes);
        if (look.shimmer > 0.0f) {
            /* Each cell has a flake with a tilt of its own, which glints as the sheen passes that. */
            const lanes sheen = load(coat + COAT_SHEEN * grid.plane + span.index) + facing,
                        metal = look.shimmer * hidden;
            const uint_lanes cell = as_uint_lanes(span.index + LANE_NUMBERS);
            const lanes glint = saturate(1.0f - 14.0f * magnitude(sheen - 6.0f * hash_unit(cell) + 1.0f));
            shade *= 1.0f + metal * (sheen * (0.55f + 0.3f * sheen) + 0.9f * glint);
            shine += metal * (0.05f * saturate(sheen * sheen * sheen) + 0.08f * glint);
        }
        UNROLLED_FOR (int k = 0; k < 3; k++)
            channels[k] = root(greater(channels[k] * shade + shine, 0.0f) * (1.0f / MAX_RADIANCE));
        channels[3] = cover;
        store_shorts(texels + 2 * (x + pitch * span.at[1]), channels);
    }
}
