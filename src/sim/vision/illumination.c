#include "sim/vision/illumination.h"

#include <stdbool.h>
#include <stdlib.h>

#include "core/base/numbers.h"

enum { GAIN_BINS = 111, PEAK_REACH = 3, NOISE_BINS = 128, FEWEST_PROBES = 16 };

static const float bin_width = 0.02F; /* in log gain: the bins run from a third to three times */

static float sum_of(const float tones[3])
{
    return tones[0] + tones[1] + tones[2];
}

/* Whether the probe can measure the gain: it is neither foreground nor clipped. */
static bool is_usable(const LightProbe *probe)
{
    bool clipped = false;
    for (int k = 0; k < 3; k++) clipped |= probe->seen[k] > TONE_CLIPPED || probe->background[k] > TONE_CLIPPED;
    return probe->cover == 0 && !clipped && sum_of(probe->background) > 0;
}

/* The mode of the histogram of log gains. The mean would be misled by a visitor who has just come in and covers much
 * of the picture. */
static float modal_gain(const LightProbe *probes)
{
    int counts[GAIN_BINS] = {0}, best = GAIN_BINS / 2, most = FEWEST_PROBES * PEAK_REACH;
    for (const LightProbe *probe = probes; probe < probes + PROBE_COUNT; probe++) {
        if (!is_usable(probe)) continue;
        const float bin = logf(sum_of(probe->seen) / sum_of(probe->background)) / bin_width + GAIN_BINS / 2.0F;
        if (bin >= 0 && bin < GAIN_BINS) counts[(int)bin]++;
    }
    for (int bin = PEAK_REACH; bin < GAIN_BINS - PEAK_REACH; bin++) {
        int count = 0;
        for (int i = -PEAK_REACH; i <= PEAK_REACH; i++) count += counts[bin + i] * (PEAK_REACH + 1 - abs(i));
        if (count > most) {
            most = count;
            best = bin;
        }
    }
    return expf(((float)best + 0.5F - GAIN_BINS / 2.0F) * bin_width);
}

static float residual(const LightProbe *probe, const float gain[3], int channel)
{
    const float background = probe->background[channel] * gain[channel];
    return probe->seen[channel] - (background < TONE_WHITE ? background : TONE_WHITE);
}

static bool fits(const LightProbe *probe, const float gain[3], float tolerance)
{
    bool near = true;
    for (int k = 0; k < 3; k++) near &= fabsf(residual(probe, gain, k)) < 8 + tolerance * probe->seen[k];
    return near;
}

/* Fits each channel's own gain, for white balance, to the probes that match within a relative `tolerance`. */
static void refine_gains(const LightProbe *probes, float gain[3], float tolerance)
{
    float seen[3] = {0}, background[3] = {0};
    int count = 0;
    for (const LightProbe *probe = probes; probe < probes + PROBE_COUNT; probe++) {
        if (!is_usable(probe) || !fits(probe, gain, tolerance)) continue;
        for (int k = 0; k < 3; k++) {
            seen[k] += probe->seen[k];
            background[k] += probe->background[k];
        }
        count++;
    }
    for (int k = 0; k < 3 && count >= FEWEST_PROBES; k++) gain[k] = background[k] > 0 ? seen[k] / background[k] : 1;
}

/* A robust standard deviation: 1.48 × the median absolute residual. The bins are a quarter of a tone wide. */
static float noise_of(const LightProbe *probes, const float gain[3])
{
    int counts[NOISE_BINS] = {0}, total = 0, bin = 0;
    for (const LightProbe *probe = probes; probe < probes + PROBE_COUNT; probe++) {
        if (!is_usable(probe) || !fits(probe, gain, 0.15F)) continue;
        for (int k = 0; k < 3; k++, total++)
            counts[min_int((int)(4 * fabsf(residual(probe, gain, k))), NOISE_BINS - 1)]++;
    }
    for (int below = counts[0]; 2 * below < total; below += counts[bin]) bin++;
    return 1.48F * ((float)bin + 0.5F) / 4;
}

double illumination_estimate(const LightProbe probes[PROBE_COUNT], Illumination *illumination)
{
    const float gain = modal_gain(probes);
    *illumination = (Illumination){{gain, gain, gain}, 0};
    refine_gains(probes, illumination->gain, 0.15F);
    refine_gains(probes, illumination->gain, 0.04F);
    illumination->noise = noise_of(probes, illumination->gain);
    int fitting = 0;
    for (int i = 0; i < PROBE_COUNT; i++) fitting += fits(&probes[i], illumination->gain, 0.08F);
    return (double)fitting / PROBE_COUNT;
}
