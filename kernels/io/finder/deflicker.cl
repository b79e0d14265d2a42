/* A band multiplies a whole row, which no moving body does. So each block's ratio to the previous, corrected picture
 * is fitted by a rank-one model,
 *
 *     ratio[row][block] = exposure (1 + depth[block] wave[row]).
 *
 * The fit is used only if it explains most of the change. A little of the wave is left in, so that the picture
 * settles on its mean brightness. */
#include "kernels/core/compute/pixels.cl"
#include "kernels/core/compute/work_group.cl"
#include "kernels/io/finder/deflicker.h"

#define CLIPPED_LEVEL 246.0f /* below 255, since compression blurs what was clipped */
#define BLACK_LEVEL 4.0f     /* keeps noise in the dark from counting as a large ratio */
#define FAINTEST_BAND 0.006f /* the mean change of gain: under two levels of 255 */
#define LEAST_SIGNAL 2.0f    /* the least ratio of the bands' amplitude to the fit's residual */
/* The least ratio of the wave's mean magnitude to its root mean square. A sine has 0.9, and a horizontal edge that
 * moves up or down far less. */
#define LEAST_EVENNESS 0.75f
#define MOST_EXPOSURE_CHANGE 0.2f /* bands average out over the rows, so more is another scene */
#define BLANK_SPREAD 6.0f         /* levels: a room in a tenth of its light still has more */
#define QUICK_STEP 7              /* rows; a prime, so that the quick test does not alias with the bands */

/* Finds each block's mean level, and its ratio to the picture before over the pixels that are clipped in neither. That
 * is 0 if there are none. Green stands for the brightness. */
__kernel void measure_rows(__global float *levels, __global float *ratios, __global const float *rgba,
                           __global const float *before, int width)
{
    const int y = get_global_id(1);
    for (int block = get_global_id(0); block < ROW_BLOCKS; block += get_global_size(0)) {
        const int first = block * width / ROW_BLOCKS, end = GREATER_OF((block + 1) * width / ROW_BLOCKS, first + 1);
        lanes all = 0.0f, later = 0.0f, earlier = 0.0f;
        for (int x = first; x < end; x += LANES) {
            const lanes now = channel_of(pixels_at(rgba + y * width, x, width), 1);
            const lanes then = channel_of(pixels_at(before + y * width, x, width), 1);
            const int_lanes is_within = LANE_NUMBERS + x < (int_lanes)end;
            const int_lanes counts = is_within & (greater(now, then) < (lanes)CLIPPED_LEVEL);
            all += is_within ? now : (lanes)0.0f;
            later += counts ? now + BLACK_LEVEL : (lanes)0.0f;
            earlier += counts ? then + BLACK_LEVEL : (lanes)0.0f;
        }
        levels[y * ROW_BLOCKS + block] = sum_of_lanes(all) / (end - first);
        ratios[y * ROW_BLOCKS + block] = sum_of_lanes(later) / GREATER_OF(sum_of_lanes(earlier), 1.0f);
    }
}

INLINE float absolute(float value)
{
    return GREATER_OF(value, -value);
}

/* The value of this rank among ROW_BLOCKS, counted from 0. Ranking needs neither branches nor an array. */
INLINE float value_of_rank(__global const float *values, int rank)
{
    lanes found = 0.0f;
    for (int first = 0; first < ROW_BLOCKS; first += LANES) {
        const lanes own = load(values + first);
        lanes below = 0.0f;
        for (int other = 0; other < ROW_BLOCKS; other++)
            below += (lanes)values[other] < own ? (lanes)1.0f : (lanes)0.0f;
        found = greater(found, below <= (lanes)(float)rank ? own : (lanes)0.0f);
    }
    return greatest_lane(found);
}

/* The median of a row's measured ratios, or 1 if there are none. */
INLINE float median_ratio(__global const float *row)
{
    int missing = 0;
    for (int i = 0; i < ROW_BLOCKS; i++) missing += row[i] == 0.0f;
    if (missing == ROW_BLOCKS) return 1.0f;
    return (value_of_rank(row, (missing + ROW_BLOCKS - 1) / 2) + value_of_rank(row, (missing + ROW_BLOCKS) / 2)) / 2;
}

/* A quick test on a few rows, which spares most pictures the fit. */
INLINE bool may_have_bands(__global const float *medians, int height)
{
    float least = FLT_MAX, most = 0.0f;
    for (int y = 0; y < height; y += QUICK_STEP) {
        least = LESSER_OF(least, medians[y]);
        most = GREATER_OF(most, medians[y]);
    }
    return most - least > 2 * FAINTEST_BAND * least;
}

/* Bands are many rows wide, and noise is not. A Savitzky-Golay filter keeps their peaks. */
INLINE float smoothed_median(__global const float *medians, int height, int y)
{
    __global const float *at = medians + y;
    return y < 2 || y >= height - 2 ? *at : (17 * *at + 12 * (at[-1] + at[1]) - 3 * (at[-2] + at[2])) / 35;
}

/* Fits one block's depth by least squares with Cauchy weights, so that a block with motion in it counts for little. */
INLINE void fit_depth(__global BandFit *fit, int block, __global const float *ratios, __global const float *waves,
                      int height, float exposure, float signal)
{
    float products = 0.0f, squares = 0.0f, residual = 0.0f;
    for (int y = 0; y < height; y++) {
        const float change = ratios[y * ROW_BLOCKS + block] / exposure - 1.0f;
        const float deviation = (change - waves[y]) / (2 * signal);
        const float weight = change > -1.0f ? 1.0f / (1.0f + deviation * deviation) : 0.0f;
        products += weight * waves[y] * change;
        squares += weight * waves[y] * waves[y];
    }
    const float depth = squares > 0.0f ? clamp(products / squares, 0.0f, 4.0f) : 1.0f;
    for (int y = 0; y < height; y++) {
        const float ratio = ratios[y * ROW_BLOCKS + block] / exposure;
        if (ratio > 0.0f) residual += absolute(ratio - 1.0f - depth * waves[y]);
    }
    fit->depths[block] = depth;
    fit->residuals[block] = residual / height;
}

/* A blank picture may have a gradient of light, but its second differences are small everywhere. */
INLINE void count_edges(__global BandFit *fit, __global const float *levels, int height)
{
    const int step = GREATER_OF(height / ROW_BLOCKS, 1), stride = step * ROW_BLOCKS;
    GROUP_FOR (line, (height - 1) / step - 1) {
        __global const float *row = levels + (line + 1) * stride;
        int edges = 0;
        for (__global const float *at = row + 1; at < row + ROW_BLOCKS - 1; at++)
            edges += absolute(at[-1] + at[1] - 2 * *at) > BLANK_SPREAD ||
                     absolute(at[-stride] + at[stride] - 2 * *at) > BLANK_SPREAD;
        group_add(&fit->edges, edges);
    }
}

/* Finds each row's wave and each block's depth, and decides whether there are bands. `follows` is 0 after a cut. */
__kernel void fit_bands(__global BandFit *fit, __global float *waves, __global float *medians,
                        __global const float *levels, __global const float *ratios, int height, int follows)
{
    if (IS_LEADER) fit->edges = 0;
    GROUP_FOR (i, (height + QUICK_STEP - 1) / QUICK_STEP)
        medians[i * QUICK_STEP] = median_ratio(ratios + i * QUICK_STEP * ROW_BLOCKS);
    GROUP_BARRIER();
    count_edges(fit, levels, height);
    const int rows = follows && may_have_bands(medians, height) ? height : 0;
    GROUP_FOR (y, rows)
        if (y % QUICK_STEP) medians[y] = median_ratio(ratios + y * ROW_BLOCKS);
    GROUP_BARRIER();
    float exposure = 0.0f; /* the rows' mean gain, which is no band */
    for (int y = 0; y < rows; y++) exposure += medians[y] / height;
    GROUP_FOR (y, rows) waves[y] = smoothed_median(medians, height, y) / exposure - 1.0f;
    GROUP_BARRIER();
    float signal = 0.0f, power = 0.0f;
    for (int y = 0; y < rows; y++) {
        signal += absolute(waves[y]) / height;
        power += waves[y] * waves[y] / height;
    }
    const bool is_wave = absolute(exposure - 1.0f) <= MOST_EXPOSURE_CHANGE && signal > FAINTEST_BAND &&
                         signal > LEAST_EVENNESS * sqrt(power);
    GROUP_FOR (block, is_wave ? ROW_BLOCKS : 0) fit_depth(fit, block, ratios, waves, height, exposure, signal);
    GROUP_BARRIER();
    if (IS_LEADER) {
        fit->has_bands = is_wave && signal > LEAST_SIGNAL * value_of_rank(fit->residuals, ROW_BLOCKS / 2);
        fit->is_blank = fit->edges < 2;
    }
}

/* Divides out the gain of 1 + depth × wave. A clipped pixel's true level is unknown, so it gets at least the
 * previous picture's. */
__kernel void correct_rows(__global float *rgba, __global const float *before, int width, __global const float *waves,
                           __global const BandFit *fit, float removed_share)
{
    if (!fit->has_bands) return;
    __global const float *depths = fit->depths;
    const int start = get_global_id(1) * width;
    const float wave = removed_share * waves[get_global_id(1)];
    FOR_EACH_SPAN (x, width) {
        const lanes block = (to_float(LANE_NUMBERS + x) + 0.5f) * ((float)ROW_BLOCKS / width) - 0.5f;
        lanes depth = depths[0];
        UNROLLED_FOR (int i = 1; i < ROW_BLOCKS; i++)
            depth += (depths[i] - depths[i - 1]) * saturate(block - (float)(i - 1));
        const lanes gain = 1.0f / greater(1.0f + depth * wave, 0.3f);
        const int_lanes pixels = pixels_at(rgba + start, x, width), earlier = pixels_at(before + start, x, width);
        lanes channels[4];
        UNROLLED_FOR (int k = 0; k < 3; k++) {
            const lanes level = channel_of(pixels, k), levelled = (level + BLACK_LEVEL) * gain - BLACK_LEVEL;
            channels[k] = level < (lanes)CLIPPED_LEVEL ? levelled : greater(levelled, channel_of(earlier, k));
        }
        channels[3] = channel_of(pixels, 3);
        store_pixels(rgba + start, x, width, channels);
    }
}
