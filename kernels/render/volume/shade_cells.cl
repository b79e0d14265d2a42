/* Lights fine smoke. Its long shadows come from a coarse copy, and those of the nearest few cells from itself. */
#include "kernels/core/compute/sample_layer.cl"
#include "kernels/render/volume/lighting.cl"
#include "kernels/render/volume/shear_warp.h"
#include "kernels/sim/grid/planes.h"

/* Averages four of the cells under each coarse one, which lie as a tetrahedron's corners do. */
__kernel void reduce_cells(__global float *to, Grid coarse, __global const float *from, Grid grid, int channels,
                           int is_grey)
{
    FOR_EACH_SPAN (x, coarse.cells[0]) {
        const Span span = own_span(coarse, x);
        int_lanes corners[4];
        UNROLLED_FOR (int corner = 0; corner < 4; corner++) {
            const int sides[3] = {corner & 1, corner >> 1, (corner ^ corner >> 1) & 1};
            corners[corner] = grid.origin;
            FOR_EACH_AXIS (axis) {
                const lanes at = (to_float(coordinate(span, axis)) + 0.25f + 0.5f * sides[axis]) *
                                 ((float)grid.cells[axis] / coarse.cells[axis]);
                corners[corner] += to_int(lesser(at, grid.cells[axis] - 1.0f)) * stride_of(grid, axis);
            }
        }
        lanes sum = 0.0f;
        for (int channel = 0; channel < channels; channel++) {
            if (channel == 0 || !is_grey) {
                sum = 0.0f;
                UNROLLED_FOR (int corner = 0; corner < 4; corner++)
                    sum += gather(from + channel * grid.plane, corners[corner]);
            }
            store(to + channel * coarse.plane + span.index, 0.25f * sum);
        }
    }
}

/* Interpolates the three shares of light in the shadow volume: direct sun, sky, and sun that has been scattered. */
INLINE void sample_light(__global const float *texels, CellShading shading, Point point, lanes shares[3])
{
    FOR_EACH_AXIS (axis) point.at[axis] = within(point.at[axis], 0.0f, shading.light_cells[axis] - 1.001f);
    const Taps taps = interpolation_taps(point, LINEAR_TAPS);
    UNROLLED_FOR (int k = 0; k < 3; k++) shares[k] = 0.0f;
    UNROLLED_FOR (int corner = 0; corner < 8; corner++) {
        const int x = corner & 1, y = corner >> 1 & 1, z = corner >> 2;
        const int_lanes row = (taps.first[2] + z) * shading.light_cells[1] + taps.first[1] + y;
        const int_lanes bytes =
            as_int_lanes(gather_near(texels + shading.light_offset, row * shading.light_pitch + taps.first[0] + x));
        const lanes weight = taps.weights[0][x] * taps.weights[1][y] * taps.weights[2][z] * (1.0f / 255);
        UNROLLED_FOR (int k = 0; k < 3; k++) shares[k] += weight * to_float(bytes >> 8 * (k + 1) & 255);
    }
}

INLINE lanes dye_toward_sun(__global const float *dye, Grid grid, Span span, const int step[3])
{
    const int y = LESSER_OF(span.at[1] + step[1], grid.cells[1] - 1),
              z = LESSER_OF(GREATER_OF(span.at[2] + step[2], 0), grid.cells[2] - 1);
    __global const float *at = dye + span_at(grid, span.at[0] + step[0], y, z).index;
    const int_lanes exists = (coordinate(span, 0) + step[0] >= 0) & (coordinate(span, 0) + step[0] < grid.cells[0]);
    return exists ? greater(greater(load(at), load(at + grid.plane)), greater(load(at + 2 * grid.plane), 0.0f)) : 0.0f;
}

INLINE int stack_index(SliceStack layout, Span span)
{
    return layout.origin + span.at[0] * layout.stride[0] + span.at[1] * layout.stride[1] +
           span.at[2] * layout.stride[2];
}

INLINE void clear_pair(__global float *stack, SliceStack layout, Span span)
{
    if (layout.stride[0] == 1 && any_lane(as_int_lanes(load(stack + stack_index(layout, span))) != 0))
        store(stack + stack_index(layout, span), 0.0f);
}

INLINE void store_pair(__global float *stack, SliceStack layout, Span span, Grid grid, lanes high, lanes low)
{
    const union {
        lanes all;
        float at[LANES];
    } words = {as_lanes((as_uint_lanes(high) & 0xffff0000U) | (as_uint_lanes(low) + 0x8000U) >> 16)};
    __global float *to = stack + stack_index(layout, span);
    if (layout.stride[0] == 1)
        store(to, in_row(grid, span) ? words.all : 0.0f);
    else
        for (int lane = 0; lane < LESSER_OF(LANES, grid.cells[0] - span.at[0]); lane++)
            to[lane * layout.stride[0]] = words.at[lane];
}

/* A stack whose rows run along x is cleared here, which is quicker. Any other is zeros before. */
__kernel void shade_cells(__global float *stack, SliceStack layout, __global const float *dye, Grid grid,
                          __global const float *heat, Grid heat_grid, VolumeOptics optics, CellShading shading,
                          __global const float *light_texels, __global const VolumeSummary *volume)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes warmth = flame_at(heat, heat_grid, grid, span, optics);
        if (any_lane(warmth > 0.0f)) {
            /* Without a flame of its own, a fire has its front where it has just begun to glow. */
            const lanes flame =
                shading.has_flame ? load(heat + FIRE_FLAME * grid.plane + span.index) : 0.4f * warmth * warmth;
            store_pair(stack + STACK_HEAT_FLAME * layout.plane, layout, span, grid,
                       warmth * thinning(grid, span, optics.open_walls & 8),
                       warmth > 0.0f ? within(flame, 0.0f, 10.0f) : 0.0f);
        } else if (optics.flame_scale != 0.0f) {
            clear_pair(stack + STACK_HEAT_FLAME * layout.plane, layout, span);
        }
        lanes scattering[3], shares[3];
        const lanes extinction = load_dye(dye, grid, span, optics, scattering);
        if (!any_lane(extinction > (lanes)FAINTEST_SMOKE)) {
            clear_pair(stack + STACK_RED_GREEN * layout.plane, layout, span);
            clear_pair(stack + STACK_BLUE_EXTINCTION * layout.plane, layout, span);
            continue;
        }

        Point point = rescaled(grid, span, shading.light_ratio);
        lanes squares = volume->fire_softness;
        FOR_EACH_AXIS (axis) {
            const lanes away = (to_float(coordinate(span, axis)) + 0.5f) * shading.cell - volume->fire_position[axis];
            squares += away * away;
            point.at[axis] += shading.to_sun.at[axis];
        }
        sample_light(light_texels, shading, point, shares);
        const lanes near_depth =
            optics.extinction * shading.tap_length *
            (dye_toward_sun(dye, grid, span, shading.sunward[0]) + dye_toward_sun(dye, grid, span, shading.sunward[1]));
        /* Scattered light gets through the same cells more easily. */
        const lanes scattered = 1.0f / (1.0f + 0.25f * near_depth),
                    direct = shares[0] * (1.0f - saturation(near_depth));
        const lanes from_fire = volume->fire_volume / squares;
        UNROLLED_FOR (int k = 0; k < 3; k++)
            scattering[k] *= direct * shading.sun[k] +
                             scattered * (shares[2] * shading.scattered_sun[k] + shares[1] * shading.sky[k]) +
                             from_fire * shading.fire[k];
        store_pair(stack + STACK_RED_GREEN * layout.plane, layout, span, grid, scattering[0], scattering[1]);
        store_pair(stack + STACK_BLUE_EXTINCTION * layout.plane, layout, span, grid, scattering[2], extinction);
    }
}
