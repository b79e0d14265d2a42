/* Keeps a sound card's samples in step with the system's clock. The two differ by up to about 100 parts in a million,
 * which would be a third of a second in an hour. */
#pragma once

#include <stdbool.h>

#include "io/video/soundtrack.h"

/* Zeros are a valid start. */
typedef struct {
    double mean_lag; /* in samples */
    bool is_correcting;
} Drift;

/* Takes how many samples the sound is behind the clock, measured before a block of `count`. Returns how many it should
 * gain in that block: -1, 0 or 1. */
int drift_correction(Drift *drift, double lag, int count);

/* True if this lag, or the mean so far, is no drift but a stall. Only a jump mends that, and a new start. */
bool drift_needs_jump(const Drift *drift, double lag);

/* Resamples a block linearly to another length. Its first and last samples are kept, so blocks still join. */
void drift_stretch(const StereoSample *from, int from_count, StereoSample *to, int to_count);
