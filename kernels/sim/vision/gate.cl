/* Keeps motion only where it explains the pictures much better than rest does. Both are judged by the correlation of
 * detail over a window, which ignores local gain and offset, and is damped by the noise that the pictures show. */
#pragma once

#include "kernels/sim/vision/passes.h"
#include "kernels/sim/vision/sample.cl"

enum { GATE_CELLS = (2 * GATE_REACH + 1) * (2 * GATE_REACH + 1) };

/* Detail must have this many times the variance of the noise to count for half. */
#define NOISE_MARGIN 5.0f
/* Variances in grey levels squared: what compression alone can change, and what only a blank or clipped area has. */
#define LEAST_DAMPING 0.5f
#define BLANK_VARIANCE 0.01f
/* The correlation that a bent tone curve may cost. */
#define TONE_ALLOWANCE 0.05f
/* A change of light bends and clips tones, which shifts outlines, so it calls for more evidence: most of all in a
 * window that holds a grey as bright as GLARING_GREY. */
#define LIGHT_DOUBT 0.4f
#define GLARE_DOUBT 2.0f
#define GLARING_GREY 205.0f
/* Grey levels. Keeps noise in the dark from counting as a change of light. */
#define DARK_GREY 16.0f
/* The share of the mismatch at rest that the motion must remove to count at all, and to count in full. */
#define SOME_EVIDENCE 0.25f
#define FULL_EVIDENCE 0.4f

INLINE void warp_detail(__global float *warped, __global const float *motion, __global const float *later, Grid grid,
                        int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        const Place position = place_after(grid, x, y, load_motion(motion, grid, at));
        __global const float *below = later + grid.pitch;
        const lanes upper = blend(gather(later, position.at), gather(later + 1, position.at), position.right);
        const lanes lower = blend(gather(below, position.at), gather(below + 1, position.at), position.right);
        store(warped + at, zero_outside(grid, x, blend(upper, lower, position.down)));
    }
}

INLINE void sum_products(__global float *products, __global const float *earlier, __global const float *later,
                         __global const float *warped, __global const float *greys, Grid grid, int y)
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

INLINE lanes window_mean(__global const float *products, Grid grid, int at, int product)
{
    lanes sum = 0.0f;
    UNROLLED_FOR (int dy = -GATE_REACH; dy <= GATE_REACH; dy++)
        sum += load(products + at + product * grid.plane + dy * grid.pitch);
    return sum * (1.0f / GATE_CELLS);
}

/* Surveys every seventh row. Noise is the variance that neither motion nor gain explains; its geometric mean heeds no
 * outliers, and a float's upper bits serve as its logarithm. */
__kernel void tally_columns(__global int *tallies, __global const float *level, Grid grid)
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
            const int_lanes counts = lesser(aa, ww) > BLANK_VARIANCE;
            logarithms += counts ? as_int_lanes(greater(unexplained, BLANK_VARIANCE)) >> 16 : 0;
            count = counts ? count + 1.0f : count;
            const lanes a = load(greys + at), b = load(greys + at + PICTURE_PLANES * grid.plane);
            changes += magnitude(a - b) / (a + b + DARK_GREY);
            rows += 1.0f;
        }
        store_ints(tallies + NOISE_LOGARITHMS * grid.pitch + x, logarithms);
        store_ints(tallies + NOISE_COUNT * grid.pitch + x, to_int(count));
        store_ints(tallies + CHANGE_SUM * grid.pitch + x, to_int(65536.0f * changes / rows));
    }
}

/* One work item. */
__kernel void find_conditions(__global Conditions *conditions, __global const int *tallies, Grid grid)
{
    long sums[TALLY_ROWS] = {0, 0, 0};
    for (int row = 0; row < TALLY_ROWS; row++)
        for (int x = 0; x < grid.width; x++) sums[row] += tallies[row * grid.pitch + x];
    const float noise = sums[NOISE_COUNT] ? as_float((int)((sums[NOISE_LOGARITHMS] << 16) / sums[NOISE_COUNT])) : 0.0f;
    const float light_change = (int)sums[CHANGE_SUM] / (65536.0f * grid.width);
    *conditions = (Conditions){LEAST_DAMPING + NOISE_MARGIN * noise, light_change};
}

/* How much of the motion to believe, 0 to 1. */
INLINE void weigh_evidence(__global float *belief, __global const float *products, Conditions conditions, Grid grid,
                           int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        lanes means[PRODUCT_PLANES];
        UNROLLED_FOR (int i = 0; i < PRODUCT_PLANES; i++) means[i] = window_mean(products, grid, at, i);
        const lanes aa = means[PRODUCT_AA] + conditions.damping;
        const lanes at_rest = means[PRODUCT_AB] * inverse_root(aa * (means[PRODUCT_BB] + conditions.damping));
        const lanes moved = means[PRODUCT_AW] * inverse_root(aa * (means[PRODUCT_WW] + conditions.damping));
        const lanes doubt = conditions.light_change * (means[GLARE] > 0.0f ? (lanes)GLARE_DOUBT : LIGHT_DOUBT);
        const lanes mismatch = 1.0f + TONE_ALLOWANCE + doubt - greater(at_rest, 0.0f);
        const lanes evidence = (moved - greater(at_rest, 0.0f)) / mismatch - doubt;
        const lanes share = within((evidence - SOME_EVIDENCE) * (1.0f / (FULL_EVIDENCE - SOME_EVIDENCE)), 0.0f, 1.0f);
        store(belief + at, zero_outside(grid, x, share));
    }
}

/* A cell goes by the best of the windows that hold it, so that a plain patch moves with its outline. */
INLINE void gate_motion(__global float *gated, __global const float *motion, __global const float *belief, Grid grid,
                        int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        lanes share = 0.0f;
        FOR_EACH_WINDOW (near, 3) share = greater(share, load(belief + at + GATE_REACH * window_offset(grid, near, 3)));
        const Motion measured = load_motion(motion, grid, at);
        store_motion(gated, grid, at, (Motion){share * measured.u, share * measured.v});
    }
}
