/* A band multiplies a whole row, which no moving body does. So each block's ratio to the previous, corrected picture
 * is fitted by a rank-one model,
 *
 *     ratio[row][block] = exposure (1 + depth[block] wave[row]).
 *
 * The fit is used only if it explains most of the change. A little of the wave is left in, so that the picture
 * settles on its mean brightness. */
#include "io/finder/deflicker.h"

#include <stdlib.h>

#include "core/base/median.h"
#include "core/base/numbers.h"
#include "core/compute/program.h"
#include "kernels/io/finder/deflicker.h"

enum { SMOOTHING_ROWS = 2 }; /* to each side */

static const char source[] = "kernels/io/finder/deflicker.cl";
static const float faintest_band = 0.006F; /* the mean change of gain: under two levels of 255 */
static const float least_signal = 2;       /* the least ratio of the bands' amplitude to the fit's residual */
/* The least ratio of the wave's mean magnitude to its root mean square. A sine has 0.9, and a horizontal edge that
 * moves up or down far less. */
static const float least_evenness = 0.75F;
static const float most_exposure_change = 0.2F; /* bands average out over the rows, so more is another scene */
static const double leak_seconds = 1;
static const float blank_spread = 6; /* levels: a room in a tenth of its light still has more */

struct Deflicker {
    Compute *compute;
    int width, height;
    cl_mem before, device_blocks, device_waves;
    RowBlock *blocks;
    float *medians, *waves; /* one for each row */
    BandDepths depths;
    bool is_blank;
};

Deflicker *deflicker_create(Compute *compute, int width, int height, Error *error)
{
    const size_t rows = (size_t)height, block_bytes = ROW_BLOCKS * rows * sizeof(RowBlock);
    Deflicker *deflicker = calloc(1, sizeof *deflicker + 2 * rows * sizeof(float) + block_bytes);
    if (!deflicker) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    float *floats = (float *)(deflicker + 1);
    *deflicker = (Deflicker){.compute = compute,
                             .width = width,
                             .height = height,
                             .before = compute_buffer(compute, 4 * rows * (size_t)width),
                             .device_blocks = compute_buffer(compute, block_bytes),
                             .device_waves = compute_buffer(compute, rows * sizeof(float)),
                             .medians = floats,
                             .waves = floats + rows,
                             .blocks = (RowBlock *)(floats + 2 * rows)};
    return deflicker;
}

void deflicker_destroy(Deflicker *deflicker)
{
    if (!deflicker) return;
    compute_release(deflicker->compute, &deflicker->before);
    compute_release(deflicker->compute, &deflicker->device_blocks);
    compute_release(deflicker->compute, &deflicker->device_waves);
    free(deflicker);
}

/* The median of a row's measured ratios, or 1 if there are none. Sorting by ranks needs no branches. */
static float median_ratio(const RowBlock row[ROW_BLOCKS])
{
    float ratios[ROW_BLOCKS], sorted[ROW_BLOCKS] = {0};
    int ranks[ROW_BLOCKS] = {0}, missing = 0;
    for (int i = 0; i < ROW_BLOCKS; i++) {
        ratios[i] = row[i].ratio;
        missing += ratios[i] == 0;
    }
    for (int other = 0; other < ROW_BLOCKS; other++)
        for (int i = 0; i < ROW_BLOCKS; i++)
            ranks[i] += (ratios[other] < ratios[i]) | ((ratios[other] == ratios[i]) & (other < i));
    for (int i = 0; i < ROW_BLOCKS; i++) sorted[ranks[i]] = ratios[i];
    if (missing == ROW_BLOCKS) return 1;
    return (sorted[(missing + ROW_BLOCKS - 1) / 2] + sorted[(missing + ROW_BLOCKS) / 2]) / 2;
}

/* A quick test on every seventh row, which spares most pictures the fit. The step is a prime, so that it does not
 * alias with the bands. */
static bool may_have_bands(const Deflicker *deflicker)
{
    float least = INFINITY, most = 0;
    for (int y = 0; y < deflicker->height; y += 7) {
        const float ratio = median_ratio(deflicker->blocks + y * ROW_BLOCKS);
        least = fminf(least, ratio);
        most = fmaxf(most, ratio);
    }
    return most - least > 2 * faintest_band * least;
}

/* Finds each row's wave. Returns the rows' mean gain, which is a change of exposure and not a band. */
static float fit_waves(Deflicker *deflicker)
{
    /* Bands are many rows wide, and noise is not. A Savitzky-Golay filter keeps their peaks. */
    static const float weights[2 * SMOOTHING_ROWS + 1] = {-3 / 35.0F, 12 / 35.0F, 17 / 35.0F, 12 / 35.0F, -3 / 35.0F};
    const int height = deflicker->height;
    float *medians = deflicker->medians, exposure = 0;
    for (int y = 0; y < height; y++) {
        medians[y] = median_ratio(deflicker->blocks + y * ROW_BLOCKS);
        exposure += medians[y] / (float)height;
    }
    for (int y = 0; y < height; y++) {
        const bool is_inner = y >= SMOOTHING_ROWS && y < height - SMOOTHING_ROWS;
        float smooth = is_inner ? 0 : medians[y];
        for (int i = 0; is_inner && i < COUNT_OF(weights); i++) smooth += weights[i] * medians[y + i - SMOOTHING_ROWS];
        deflicker->waves[y] = smooth / exposure - 1;
    }
    return exposure;
}

/* Fits each block's depth by least squares with Cauchy weights, so that a block with motion in it counts for little.
 * Returns whether there are bands. */
static bool fit_depths(Deflicker *deflicker, float exposure)
{
    float signal = 0, power = 0, products[ROW_BLOCKS] = {0}, squares[ROW_BLOCKS] = {0};
    double residuals[ROW_BLOCKS] = {0};
    for (int y = 0; y < deflicker->height; y++) {
        signal += fabsf(deflicker->waves[y]) / (float)deflicker->height;
        power += deflicker->waves[y] * deflicker->waves[y] / (float)deflicker->height;
    }
    if (fabsf(exposure - 1) > most_exposure_change) return false;
    if (!(signal > faintest_band && signal > least_evenness * sqrtf(power))) return false;
    for (int at = 0; at < deflicker->height * ROW_BLOCKS; at++) {
        const float wave = deflicker->waves[at / ROW_BLOCKS], change = deflicker->blocks[at].ratio / exposure - 1;
        const float deviation = (change - wave) / (2 * signal),
                    weight = change > -1 ? 1 / (1 + deviation * deviation) : 0;
        products[at % ROW_BLOCKS] += weight * wave * change;
        squares[at % ROW_BLOCKS] += weight * wave * wave;
    }
    float *depths = deflicker->depths.at;
    for (int i = 0; i < ROW_BLOCKS; i++) depths[i] = squares[i] > 0 ? (float)clamp(products[i] / squares[i], 0, 4) : 1;
    for (int at = 0; at < deflicker->height * ROW_BLOCKS; at++) {
        const float fitted = 1 + depths[at % ROW_BLOCKS] * deflicker->waves[at / ROW_BLOCKS];
        const float ratio = deflicker->blocks[at].ratio / exposure;
        if (ratio > 0) residuals[at % ROW_BLOCKS] += fabsf(ratio - fitted) / (float)deflicker->height;
    }
    return signal > least_signal * median_of(residuals, ROW_BLOCKS);
}

/* A blank picture may have a gradient of light, but its second differences are small everywhere. */
static bool is_blank(const Deflicker *deflicker)
{
    const int step = max_int(deflicker->height / ROW_BLOCKS, 1), stride = step * ROW_BLOCKS;
    int edges = 0;
    for (int y = step; y + step < deflicker->height; y += step)
        for (int block = 1; block < ROW_BLOCKS - 1; block++) {
            const RowBlock *at = deflicker->blocks + y * ROW_BLOCKS + block;
            edges += fabsf(at[-1].level + at[1].level - 2 * at->level) > blank_spread ||
                     fabsf(at[-stride].level + at[stride].level - 2 * at->level) > blank_spread;
        }
    return edges < 2;
}

void deflicker_run(Deflicker *deflicker, cl_mem rgba, double interval)
{
    Compute *compute = deflicker->compute;
    Program *program = program_get(compute, source, 2);
    const int width = deflicker->width, height = deflicker->height;
    LAUNCH(program, "measure_rows", ((Extent){ROW_BLOCKS, height, 1}), deflicker->device_blocks, rgba,
           deflicker->before, width);
    compute_read(compute, deflicker->device_blocks, 0, (size_t)height * ROW_BLOCKS * sizeof(RowBlock),
                 deflicker->blocks);
    deflicker->is_blank = is_blank(deflicker);
    if (interval > 0 && may_have_bands(deflicker) && fit_depths(deflicker, fit_waves(deflicker))) {
        for (int y = 0; y < height; y++) deflicker->waves[y] *= (float)exp(-interval / leak_seconds);
        compute_write(compute, deflicker->device_waves, 0, (size_t)height * sizeof(float), deflicker->waves);
        LAUNCH(program, "correct_rows", ((Extent){width, height, 1}), rgba, deflicker->before, width,
               deflicker->device_waves, deflicker->depths);
    }
    compute_copy(compute, deflicker->before, rgba, 4 * (size_t)width * (size_t)height);
}

bool deflicker_saw_blank(const Deflicker *deflicker)
{
    return deflicker->is_blank;
}
