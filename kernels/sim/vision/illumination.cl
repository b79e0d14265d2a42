/* Estimates the global change of illumination between the background model and a new picture, from a sparse grid of
 * probes. It also decides whether the model must start again. */
#include "kernels/core/compute/work_group.cl"
#include "kernels/sim/vision/background_model.h"

#define BIN_WIDTH 0.02f /* in log gain: the bins run from a third to three times */
#define PEAK_REACH 3
#define FEWEST_PROBES 16
#define LOST_SECONDS 2.0f /* how long the background may stay almost wholly hidden */

/* A probe can measure the gain if it is neither foreground nor clipped. Such a one is added to the histogram. */
INLINE void take_probe(__global ModelState *state, int index, __global const float *planes, BackgroundGrid grid)
{
    const int across = index % PROBES_ACROSS, down = index / PROBES_ACROSS;
    __global const float *at = planes + BACKGROUND_MARGIN +
                               (2 * down + 1) * grid.height / (2 * PROBES_DOWN) * grid.pitch +
                               (2 * across + 1) * grid.width / (2 * PROBES_ACROSS);
    __global LightProbe *probe = state->probes + index;
    bool is_usable = at[PLANE_COVERAGE * grid.plane] + at[PLANE_UNKNOWN * grid.plane] == 0.0f &&
                     at[PLANE_PERSON * grid.plane] <= LIKELY_PERSON;
    float seen = 0.0f, background = 0.0f;
    for (int k = 0; k < 3; k++) {
        seen += probe->seen[k] = at[(PLANE_SEEN + k) * grid.plane];
        background += probe->background[k] = at[(PLANE_BACKGROUND + k) * grid.plane];
        is_usable &= probe->seen[k] <= TONE_CLIPPED && probe->background[k] <= TONE_CLIPPED;
    }
    if (!(probe->is_usable = is_usable && background > 0.0f)) return;
    const float bin = log(seen / background) / BIN_WIDTH + GAIN_BINS / 2.0f;
    if (bin >= 0.0f && bin < GAIN_BINS) group_add(state->gain_counts + (int)bin, 1);
}

/* The mode of the histogram of log gains. The mean would be misled by a visitor who has just come in and covers much
 * of the picture. */
INLINE float modal_gain(__global const int *counts)
{
    int best = GAIN_BINS / 2, most = FEWEST_PROBES * PEAK_REACH;
    for (int bin = PEAK_REACH; bin < GAIN_BINS - PEAK_REACH; bin++) {
        int count = 0;
        for (int i = -PEAK_REACH; i <= PEAK_REACH; i++) count += counts[bin + i] * (PEAK_REACH + 1 - GREATER_OF(i, -i));
        best = count > most ? bin : best;
        most = GREATER_OF(count, most);
    }
    return exp((best + 0.5f - GAIN_BINS / 2.0f) * BIN_WIDTH);
}

INLINE float residual_of(__global const LightProbe *probe, __global const float *gain, int channel)
{
    const float background = probe->background[channel] * gain[channel];
    const float residual = probe->seen[channel] - LESSER_OF(background, (float)TONE_WHITE);
    return GREATER_OF(residual, -residual);
}

INLINE bool probe_fits(__global const LightProbe *probe, __global const float *gain, float tolerance)
{
    bool is_near = true;
    for (int k = 0; k < 3; k++) is_near &= residual_of(probe, gain, k) < 8.0f + tolerance * probe->seen[k];
    return is_near;
}

/* Fits each channel's own gain, for white balance, to the probes that match within a relative `tolerance`. */
INLINE void refine_gains(__global ModelState *state, float tolerance)
{
    __global LightProbe *probes = state->probes;
    GROUP_FOR (i, PROBE_COUNT)
        probes[i].fits = probes[i].is_usable && probe_fits(probes + i, state->illumination.gain, tolerance);
    GROUP_BARRIER();
    GROUP_FOR (k, 3) {
        float seen = 0.0f, background = 0.0f;
        int count = 0;
        for (int i = 0; i < PROBE_COUNT; i++) {
            if (!probes[i].fits) continue;
            seen += probes[i].seen[k];
            background += probes[i].background[k];
            count++;
        }
        if (count >= FEWEST_PROBES) state->illumination.gain[k] = background > 0.0f ? seen / background : 1.0f;
    }
    GROUP_BARRIER();
}

/* A robust standard deviation: 1.48 × the median absolute residual. The bins are a quarter of a tone wide. */
INLINE float noise_of(__global const int *counts)
{
    int total = 0, bin = 0;
    for (int i = 0; i < NOISE_BINS; i++) total += counts[i];
    for (int below = counts[0]; 2 * below < total; below += counts[bin]) bin++;
    return 1.48f * (bin + 0.5f) / 4;
}

/* No visitor hides half of the background between two pictures, so such a drop means that a lamp was switched or the
 * camera was turned. */
INLINE void decide_restart(__global ModelState *state, ModelUpdate update)
{
    const int fitting = state->fitting, before = state->fitted_before;
    state->lost = fitting < 0.15f * PROBE_COUNT ? state->lost + update.interval : 0.0f;
    state->restarts = state->pictures == 0 || state->lost > LOST_SECONDS ||
                      (update.interval > 0.0f ? fitting < before - PROBE_COUNT / 2 : 5 * fitting < 3 * before);
    state->fitted_before = state->restarts ? PROBE_COUNT : fitting;
    if (state->restarts) state->lost = 0.0f;
    /* The first pictures get equal weights (a cumulative mean), which soon averages their noise away. */
    state->pictures = state->restarts ? 1 : LESSER_OF(state->pictures + 1, 1 << 30);
    state->rate = GREATER_OF(update.least_rate, 1.0f / state->pictures);
}

__kernel void estimate_illumination(__global ModelState *state, __global const float *planes, BackgroundGrid grid,
                                    ModelUpdate update)
{
    __global float *gain = state->illumination.gain;
    GROUP_FOR (bin, GAIN_BINS) state->gain_counts[bin] = 0;
    GROUP_FOR (bin, NOISE_BINS) state->noise_counts[bin] = 0;
    GROUP_BARRIER();
    GROUP_FOR (i, PROBE_COUNT) take_probe(state, i, planes, grid);
    GROUP_BARRIER();
    if (IS_LEADER) {
        gain[0] = gain[1] = gain[2] = modal_gain(state->gain_counts);
        state->fitting = 0;
    }
    GROUP_BARRIER();
    refine_gains(state, 0.15f);
    refine_gains(state, 0.04f);
    GROUP_FOR (i, PROBE_COUNT) {
        __global const LightProbe *probe = state->probes + i;
        if (probe_fits(probe, gain, 0.08f)) group_add(&state->fitting, 1);
        if (!probe->is_usable || !probe_fits(probe, gain, 0.15f)) continue;
        for (int k = 0; k < 3; k++)
            group_add(state->noise_counts + LESSER_OF((int)(4 * residual_of(probe, gain, k)), NOISE_BINS - 1), 1);
    }
    GROUP_BARRIER();
    if (IS_LEADER && !state->is_paused) {
        state->illumination.noise = noise_of(state->noise_counts);
        decide_restart(state, update);
    }
}
