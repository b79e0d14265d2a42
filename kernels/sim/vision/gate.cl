/* A confidence gate, which keeps the flow only where it explains the pictures much better than zero flow does. Both
 * are scored by the normalised cross-correlation (NCC) of the high-pass detail in a 7x7 window,
 *
 *     NCC(a, b) = mean(a b) / sqrt((mean(a²) + damping) (mean(b²) + damping)),
 *
 * which ignores local gain and offset. The damping comes from the measured sensor noise. */
#pragma once

#include "kernels/sim/vision/passes.h"
#include "kernels/sim/vision/warp.cl"

enum { GATE_CELLS = (2 * GATE_REACH + 1) * (2 * GATE_REACH + 1) };

/* Detail must have this many times the variance of the noise to count for half. */
#define NOISE_MARGIN 5.0f
/* Variances, in grey levels squared: that of compression artefacts, and the one below which an area is blank or
 * clipped. */
#define LEAST_DAMPING 0.5f
#define BLANK_VARIANCE 0.01f
/* How much correlation a nonlinear tone curve may cost. */
#define TONE_ALLOWANCE 0.05f
/* A change of light bends and clips tones, which shifts edges. So it raises the evidence that is needed, and most of
 * all in a window that holds a grey as bright as GLARING_GREY. */
#define LIGHT_DOUBT 0.4f
#define GLARE_DOUBT 2.0f
#define GLARING_GREY 205.0f
/* In grey levels. It keeps noise in dark areas from counting as a change of light. */
#define DARK_GREY 16.0f
/* The fraction of the mismatch at zero flow that the flow must remove to count at all, and to count in full. */
#define SOME_EVIDENCE 0.25f
#define FULL_EVIDENCE 0.4f

INLINE void warp_detail(__global float *warped, __global const float *flow, __global const float *later,
                        PyramidGrid grid, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        const WarpedPosition position = warp_position(grid, x, y, load_flow(flow, grid, at));
        __global const float *below = later + grid.pitch;
        const lanes upper = blend(gather(later, position.at), gather(later + 1, position.at), position.right);
        const lanes lower = blend(gather(below, position.at), gather(below + 1, position.at), position.right);
        store(warped + at, zero_outside(grid, x, blend(upper, lower, position.down)));
    }
}

/* The horizontal half of the window sums. window_mean adds the vertical half. */
INLINE void sum_products(__global float *products, __global const float *earlier, __global const float *later,
                         __global const float *warped, __global const float *greys, PyramidGrid grid, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        lanes sums[PRODUCT_PLANES] = {0.0f, 0.0f, 0.0f, 0.0f, 0.0f, 0.0f};
        UNROLLED_FOR (int dx = -GATE_REACH; dx <= GATE_REACH; dx++) {
            const lanes a = load(earlier + at + dx), b = load(later + at + dx), w = load(warped + at + dx);
            sums[PRODUCT_AA] += a * a;
            sums[PRODUCT_BB] += b * b;
            sums[PRODUCT_WW] += w * w;
            sums[PRODUCT_AB] += a * b;
            sums[PRODUCT_AW] += a * w;
            const lanes brighter = greater(load(greys + at + dx), load(greys + at + dx + PICTURE_PLANES * grid.plane));
            sums[GLARE] = brighter > GLARING_GREY ? sums[GLARE] + 1.0f : sums[GLARE];
        }
        UNROLLED_FOR (int i = 0; i < PRODUCT_PLANES; i++) store(products + at + i * grid.plane, sums[i]);
    }
}

INLINE lanes window_mean(__global const float *products, PyramidGrid grid, int at, int product)
{
    lanes sum = 0.0f;
    UNROLLED_FOR (int dy = -GATE_REACH; dy <= GATE_REACH; dy++)
        sum += load(products + at + product * grid.plane + dy * grid.pitch);
    return sum * (1.0f / GATE_CELLS);
}

/* Sums the noise and the change of light down each column, over every seventh row. Noise is the variance that
 * neither flow nor gain explains. Its geometric mean is robust to outliers, and a float's upper bits serve as its
 * logarithm. */
__kernel void sum_columns(__global int *column_sums, __global const float *level, PyramidGrid grid)
{
    __global const float *products = level + PRODUCTS * grid.plane, *greys = level + (PICTURES + GREY) * grid.plane;
    FOR_EACH_SPAN (x, grid.width) {
        int_lanes logarithms = 0;
        lanes count = 0.0f, changes = 0.0f, rows = 0.0f;
        for (int y = nearest_row(GATE_REACH, grid.height); y < grid.height; y += 2 * GATE_REACH + 1) {
            const int at = cell(grid, x, y);
            const lanes aa = window_mean(products, grid, at, PRODUCT_AA);
            const lanes ww = window_mean(products, grid, at, PRODUCT_WW);
            const lanes aw = window_mean(products, grid, at, PRODUCT_AW);
            const lanes unexplained = (aa * ww - aw * aw) / (aa + ww + BLANK_VARIANCE);
            const int_lanes is_valid = lesser(aa, ww) > BLANK_VARIANCE;
            logarithms += is_valid ? as_int_lanes(greater(unexplained, BLANK_VARIANCE)) >> 16 : 0;
            count = is_valid ? count + 1.0f : count;
            const lanes a = load(greys + at), b = load(greys + at + PICTURE_PLANES * grid.plane);
            changes += magnitude(a - b) / (a + b + DARK_GREY);
            rows += 1.0f;
        }
        store_ints(column_sums + NOISE_LOGARITHMS * grid.pitch + x, logarithms);
        store_ints(column_sums + NOISE_COUNT * grid.pitch + x, to_int(count));
        store_ints(column_sums + CHANGE_SUM * grid.pitch + x, to_int(65536.0f * changes / rows));
    }
}

/* Reduces the column sums to the GateStatistics. Runs as one work item. */
__kernel void reduce_statistics(__global GateStatistics *statistics, __global const int *column_sums, PyramidGrid grid)
{
    long sums[COLUMN_SUM_ROWS] = {0, 0, 0};
    for (int row = 0; row < COLUMN_SUM_ROWS; row++)
        for (int x = 0; x < grid.width; x++) sums[row] += column_sums[row * grid.pitch + x];
    const float noise = sums[NOISE_COUNT] ? as_float((int)((sums[NOISE_LOGARITHMS] << 16) / sums[NOISE_COUNT])) : 0.0f;
    const float light_change = (int)sums[CHANGE_SUM] / (65536.0f * grid.width);
    *statistics = (GateStatistics){LEAST_DAMPING + NOISE_MARGIN * noise, light_change};
}

/* Finds the confidence in each window's flow, from 0 to 1. */
INLINE void find_confidence(__global float *confidence, __global const float *products, GateStatistics statistics,
                            PyramidGrid grid, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        lanes means[PRODUCT_PLANES];
        UNROLLED_FOR (int i = 0; i < PRODUCT_PLANES; i++) means[i] = window_mean(products, grid, at, i);
        const lanes aa = means[PRODUCT_AA] + statistics.damping;
        const lanes at_rest = means[PRODUCT_AB] * fast_rsqrt(aa * (means[PRODUCT_BB] + statistics.damping));
        const lanes moved = means[PRODUCT_AW] * fast_rsqrt(aa * (means[PRODUCT_WW] + statistics.damping));
        const lanes doubt = statistics.light_change * (means[GLARE] > 0.0f ? (lanes)GLARE_DOUBT : LIGHT_DOUBT);
        const lanes mismatch = 1.0f + TONE_ALLOWANCE + doubt - greater(at_rest, 0.0f);
        const lanes evidence = (moved - greater(at_rest, 0.0f)) / mismatch - doubt;
        const lanes weight = within((evidence - SOME_EVIDENCE) * (1.0f / (FULL_EVIDENCE - SOME_EVIDENCE)), 0.0f, 1.0f);
        store(confidence + at, zero_outside(grid, x, weight));
    }
}

/* Scales the flow by the best confidence of nine windows that hold the cell, so that a plain patch moves with its
 * outline. */
INLINE void gate_flow(__global float *gated, __global const float *flow, __global const float *confidence,
                      PyramidGrid grid, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        lanes weight = 0.0f;
        FOR_EACH_WINDOW (near, 3)
            weight = greater(weight, load(confidence + at + GATE_REACH * window_offset(grid, near, 3)));
        const FlowVector measured = load_flow(flow, grid, at);
        store_flow(gated, grid, at, (FlowVector){weight * measured.u, weight * measured.v});
    }
}
