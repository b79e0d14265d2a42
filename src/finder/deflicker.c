/* A band multiplies a whole row, which no moving body does. So the change of a row's gain since the last picture is the
 * median over its blocks, and it is believed only if it explains most of what changed. The changes add up to each row's
 * gain, which leaks away so that the picture settles on its mean brightness. */
#include "finder/deflicker.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "compute/program.h"
#include "kernels/finder/rows.h"

enum { SMOOTHING_ROWS = 2 }; /* to each side */

static const char source[] = "kernels/finder/rows.cl";
static const float black_level = 4;        /* keeps noise in the dark from counting as a large ratio */
static const float faintest_band = 0.004F; /* in the logarithm of the gain: a level of 255 */
static const float least_signal = 2;       /* the bands' change, over what it leaves unexplained */
static const double leak_seconds = 1;
static const float blank_spread = 6; /* levels: a room in a tenth of its light still has more */

struct Deflicker {
    Compute *compute;
    int width, height;
    cl_mem means, gains;
    float *now, *before;                   /* ROW_BLOCKS means for each row, plus black_level */
    float *changes, *logarithms, *factors; /* one for each row */
    bool is_blank;
};

Deflicker *deflicker_create(Compute *compute, int width, int height, Error *error)
{
    const size_t rows = (size_t)height;
    Deflicker *deflicker = calloc(1, sizeof *deflicker + (2 * ROW_BLOCKS + 3) * rows * sizeof(float));
    if (!deflicker) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    float *floats = (float *)(deflicker + 1);
    *deflicker = (Deflicker){.compute = compute,
                             .width = width,
                             .height = height,
                             .means = compute_buffer(compute, ROW_BLOCKS * rows * sizeof(float)),
                             .gains = compute_buffer(compute, rows * sizeof(float)),
                             .changes = floats,
                             .logarithms = floats + rows,
                             .factors = floats + 2 * rows,
                             .now = floats + 3 * rows,
                             .before = floats + (3 + ROW_BLOCKS) * rows};
    return deflicker;
}

void deflicker_destroy(Deflicker *deflicker)
{
    if (!deflicker) return;
    compute_release(deflicker->compute, &deflicker->means);
    compute_release(deflicker->compute, &deflicker->gains);
    free(deflicker);
}

/* By ranks, which needs no branches. Also gives the range of the middle half. */
static float median_of(const float values[ROW_BLOCKS], float *spread)
{
    int ranks[ROW_BLOCKS] = {0};
    for (int other = 0; other < ROW_BLOCKS; other++)
        for (int i = 0; i < ROW_BLOCKS; i++)
            ranks[i] += (values[other] < values[i]) | ((values[other] == values[i]) & (other < i));
    float sorted[ROW_BLOCKS] = {0};
    for (int i = 0; i < ROW_BLOCKS; i++) sorted[ranks[i]] = values[i];
    *spread = sorted[3 * ROW_BLOCKS / 4 - 1] - sorted[ROW_BLOCKS / 4];
    return (sorted[ROW_BLOCKS / 2 - 1] + sorted[ROW_BLOCKS / 2]) / 2;
}

/* Fills `changes`, less their mean, which is a change of exposure. Gives whether they are bands. */
static bool measure_changes(Deflicker *deflicker)
{
    const int height = deflicker->height;
    float *medians = deflicker->factors, mean = 0, unexplained = 0, signal = 0;
    for (int y = 0; y < height; y++) {
        float ratios[ROW_BLOCKS], spread;
        for (int i = 0; i < ROW_BLOCKS; i++)
            ratios[i] = deflicker->now[y * ROW_BLOCKS + i] / deflicker->before[y * ROW_BLOCKS + i];
        medians[y] = logf(median_of(ratios, &spread));
        mean += medians[y] / (float)height;
        unexplained += spread / 2;
    }
    /* Bands are many rows wide, and noise is not. A Savitzky-Golay filter keeps their peaks. */
    static const float weights[2 * SMOOTHING_ROWS + 1] = {-3 / 35.0F, 12 / 35.0F, 17 / 35.0F, 12 / 35.0F, -3 / 35.0F};
    for (int y = 0; y < height; y++) {
        const bool is_inner = y >= SMOOTHING_ROWS && y < height - SMOOTHING_ROWS;
        float smooth = is_inner ? 0 : medians[y];
        for (int i = 0; is_inner && i < COUNT_OF(weights); i++) smooth += weights[i] * medians[y + i - SMOOTHING_ROWS];
        deflicker->changes[y] = smooth - mean;
        signal += fabsf(deflicker->changes[y]);
    }
    return signal > faintest_band * (float)height && signal > least_signal * unexplained;
}

/* A blank picture may have a slope of light, but nothing stands out from the blocks on both sides of it. */
static bool is_blank(const Deflicker *deflicker)
{
    const int step = max_int(deflicker->height / ROW_BLOCKS, 1);
    int edges = 0;
    for (int y = step; y + step < deflicker->height; y += step)
        for (int block = 1; block < ROW_BLOCKS - 1; block++) {
            const float *at = deflicker->now + y * ROW_BLOCKS + block;
            const int stride = step * ROW_BLOCKS;
            edges += fmaxf(fabsf(at[-1] + at[1] - 2 * *at), fabsf(at[-stride] + at[stride] - 2 * *at)) > blank_spread;
        }
    return edges < 2;
}

bool deflicker_run(Deflicker *deflicker, cl_mem rgba, double interval)
{
    Compute *compute = deflicker->compute;
    Program *program = program_get(compute, source, 2);
    const int height = deflicker->height;
    float *older = deflicker->before;
    deflicker->before = deflicker->now;
    deflicker->now = older;
    LAUNCH(program, "measure_rows", ((Extent){ROW_BLOCKS, height, 1}), deflicker->means, rgba, deflicker->width);
    compute_read(compute, deflicker->means, 0, (size_t)height * ROW_BLOCKS * sizeof(float), deflicker->now);
    for (int i = 0; i < height * ROW_BLOCKS; i++) deflicker->now[i] += black_level;
    deflicker->is_blank = is_blank(deflicker);

    const bool follows = interval > 0 && deflicker->before[0] > 0, has_bands = follows && measure_changes(deflicker);
    const float kept = follows ? (float)exp(-interval / leak_seconds) : 0;
    float strongest = 0;
    for (int y = 0; y < height; y++) {
        const float sum = deflicker->logarithms[y] * kept + (has_bands ? deflicker->changes[y] : 0);
        deflicker->logarithms[y] = (float)clamp(sum, -1, 1);
        strongest = fmaxf(strongest, fabsf(sum));
    }
    if (strongest < faintest_band / 2) return false;
    for (int y = 0; y < height; y++) deflicker->factors[y] = expf(-deflicker->logarithms[y]);
    compute_write(compute, deflicker->gains, 0, (size_t)height * sizeof(float), deflicker->factors);
    LAUNCH(program, "scale_rows", ((Extent){deflicker->width, height, 1}), rgba, deflicker->width, deflicker->gains);
    return true;
}

bool deflicker_saw_blank(const Deflicker *deflicker)
{
    return deflicker->is_blank;
}
