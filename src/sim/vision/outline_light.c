#include "sim/vision/outline_light.h"

#include <stdbool.h>
#include <stdlib.h>

#include "core/base/numbers.h"

enum { GAIN_BINS = 111, PEAK_REACH = 3, NOISE_BINS = 128, FEWEST_PROBES = 16 };

static const float bin_width = 0.02F; /* of the gain's logarithm: the bins run from a third to three times */

static float sum_of(const float tones[3])
{
    return tones[0] + tones[1] + tones[2];
}

/* Neither behind a visitor nor clipped. */
static bool is_telling(const LightProbe *probe)
{
    bool clipped = false;
    for (int k = 0; k < 3; k++) clipped |= probe->seen[k] > TONE_CLIPPED || probe->room[k] > TONE_CLIPPED;
    return probe->cover == 0 && !clipped && sum_of(probe->room) > 0;
}

/* The commonest gain, not the mean: a visitor who has just come may cover much of the picture. */
static float commonest_gain(const LightProbe *probes)
{
    int counts[GAIN_BINS] = {0}, best = GAIN_BINS / 2, most = FEWEST_PROBES * PEAK_REACH;
    for (const LightProbe *probe = probes; probe < probes + PROBE_COUNT; probe++) {
        if (!is_telling(probe)) continue;
        const float bin = logf(sum_of(probe->seen) / sum_of(probe->room)) / bin_width + GAIN_BINS / 2.0F;
        if (bin >= 0 && bin < GAIN_BINS) counts[(int)bin]++;
    }
    for (int bin = PEAK_REACH; bin < GAIN_BINS - PEAK_REACH; bin++) {
        int count = 0;
        for (int i = -PEAK_REACH; i <= PEAK_REACH; i++) count += counts[bin + i] * (PEAK_REACH + 1 - abs(i));
        if (count > most) most = count, best = bin;
    }
    return expf(((float)best + 0.5F - GAIN_BINS / 2.0F) * bin_width);
}

static float miss_of(const LightProbe *probe, const float gain[3], int channel)
{
    const float room = probe->room[channel] * gain[channel];
    return probe->seen[channel] - (room < TONE_WHITE ? room : TONE_WHITE);
}

static bool fits(const LightProbe *probe, const float gain[3], float share)
{
    bool near = true;
    for (int k = 0; k < 3; k++) near &= fabsf(miss_of(probe, gain, k)) < 8 + share * probe->seen[k];
    return near;
}

/* Each channel has its own, for white balance. */
static void refine_gains(const LightProbe *probes, float gain[3], float share)
{
    float seen[3] = {0}, room[3] = {0};
    int count = 0;
    for (const LightProbe *probe = probes; probe < probes + PROBE_COUNT; probe++) {
        if (!is_telling(probe) || !fits(probe, gain, share)) continue;
        for (int k = 0; k < 3; k++) seen[k] += probe->seen[k], room[k] += probe->room[k];
        count++;
    }
    for (int k = 0; k < 3 && count >= FEWEST_PROBES; k++) gain[k] = room[k] > 0 ? seen[k] / room[k] : 1;
}

/* From the median miss, in quarters of a tone. */
static float noise_of(const LightProbe *probes, const float gain[3])
{
    int counts[NOISE_BINS] = {0}, total = 0, bin = 0;
    for (const LightProbe *probe = probes; probe < probes + PROBE_COUNT; probe++) {
        if (!is_telling(probe) || !fits(probe, gain, 0.15F)) continue;
        for (int k = 0; k < 3; k++, total++)
            counts[min_int((int)(4 * fabsf(miss_of(probe, gain, k))), NOISE_BINS - 1)]++;
    }
    for (int below = counts[0]; 2 * below < total; below += counts[bin]) bin++;
    return 1.48F * ((float)bin + 0.5F) / 4;
}

double outline_light_measure(const LightProbe probes[PROBE_COUNT], Lighting *lighting)
{
    const float gain = commonest_gain(probes);
    *lighting = (Lighting){{gain, gain, gain}, 0};
    refine_gains(probes, lighting->gain, 0.15F);
    refine_gains(probes, lighting->gain, 0.04F);
    lighting->noise = noise_of(probes, lighting->gain);
    int fitting = 0;
    for (int i = 0; i < PROBE_COUNT; i++) fitting += fits(&probes[i], lighting->gain, 0.08F);
    return (double)fitting / PROBE_COUNT;
}
