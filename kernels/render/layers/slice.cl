/* Turns one plane of cells into smooth textures. */
#include "kernels/render/layers/cells.cl"
#include "kernels/render/texels.h"

/* Smoothing spreads a lone cell's fill thinly. An edge a little under one half keeps small drops in sight. */
#define EDGE_FILL 0.42f

__kernel void upsample_axis(__global float4 *restrict to, __global const float4 *restrict from, PlaneSize size,
                            Upsampling spline)
{
    const int y = get_global_id(1), is_vertical = spline.axis, step = is_vertical ? size.width : 1;
    FOR_EACH_CELL (x, size.width) {
        float4 taps[SPLINE_TAPS];
        UNROLLED_FOR (int tap = 0; tap < SPLINE_TAPS; tap++)
            taps[tap] = from[is_vertical ? clamp_index(y + tap - 2, size.height) * size.width + x
                                         : y * size.width + clamp_index(x + tap - 2, size.width)];
        const int first = is_vertical ? y * spline.factor * size.width + x : (y * size.width + x) * spline.factor;
        UNROLLED_FOR (int phase = 0; phase < MAX_UPSAMPLING; phase++) {
            if (phase >= spline.factor) continue;
            float4 sum = 0.0f;
            UNROLLED_FOR (int tap = 0; tap < SPLINE_TAPS; tap++) sum += spline.weights[phase][tap] * taps[tap];
            if (spline.normalizes)
                ((__global float *)to)[first + phase * step] = sum.x / sum.y;
            else
                to[first + phase * step] = sum;
        }
    }
}

/* A weighted mean of the fill over 3x3 cells changes almost linearly across the edge, so it serves as a signed
 * distance. Writes the distance inward in cells, and then the outward normal. */
__kernel void measure_edge(__global float4 *restrict edge, __global const float4 *restrict appearance, PlaneSize size)
{
    const int y = get_global_id(1);
    FOR_EACH_CELL (x, size.width) {
        float4 sums = 0.0f; /* the fill, and how it rises along x and y */
        UNROLLED_FOR (int j = -1; j <= 1; j++)
            UNROLLED_FOR (int i = -1; i <= 1; i++)
                sums += clamp_float(appearance[cell_index(size, x + i, y + j)].w, 0.0f, 1.0f) *
                        ((i ? 0.2f : 0.6f) * (j ? 0.2f : 0.6f) * (float4)(1, i, j, 0));
        const float steepness = sqrt(sums.y * sums.y + sums.z * sums.z) + 0.01f;
        edge[y * size.width + x] =
            (float4)((sums.x - EDGE_FILL) * (EDGE_CELLS / (1.0f - EDGE_FILL)), -sums.yz / steepness, 0.0f);
    }
}

/* Air and solids have no flow: all four of their values are exactly 0. */
INLINE bool has_flow(float4 flow)
{
    return flow.x != 0.0f || flow.y != 0.0f || flow.z != 0.0f || flow.w != 0.0f;
}

/* The derivative of a component of the velocity in the direction (i, j), per cell. The difference is one-sided at the
 * liquid's edge. */
INLINE float derivative(__global const float4 *flow, PlaneSize size, int x, int y, int i, int j, int component)
{
    const int cell = cell_index(size, x, y);
    int low = cell_index(size, x - i, y - j), high = cell_index(size, x + i, y + j);
    if (!has_flow(flow[low])) low = cell;
    if (!has_flow(flow[high])) high = cell;
    __global const float *values = (__global const float *)flow + component;
    return (values[4 * high] - values[4 * low]) * (low == cell || high == cell ? 1.0f : 0.5f);
}

/* For a normalized convolution: each value is upsampled with a weight, so that the zeros of air and solids do not bleed
 * into the liquid. Writes the weighted place in the range, and the weight. */
__kernel void measure_flow(__global float4 *restrict to, __global const float4 *restrict flow, PlaneSize size,
                           SliceMeasure measure)
{
    const int y = get_global_id(1);
    FOR_EACH_CELL (x, size.width) {
        const float4 own = flow[y * size.width + x];
        float value = own.w;
        if (measure.quantity == QUANTITY_SPEED) value = sqrt(own.x * own.x + own.y * own.y + own.z * own.z);
        if (measure.quantity == QUANTITY_VORTICITY && has_flow(own))
            value = derivative(flow, size, x, y, 1, 0, measure.axes[1]) -
                    derivative(flow, size, x, y, 0, 1, measure.axes[0]);
        const float weight = has_flow(own) ? 1.0f : 1e-4f;
        to[y * size.width + x] =
            (float4)(weight * clamp_float(measure.scale * value + measure.shift, -4.0f, 4.0f), weight, 0.0f, 0.0f);
    }
}
