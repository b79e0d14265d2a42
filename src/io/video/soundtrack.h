/* The sound that goes with a recording. */
#pragma once

#include <math.h>
#include <stddef.h>
#include <stdint.h>

enum { SOUND_RATE = 48000 }; /* samples per second */

typedef struct {
    float left, right;
} StereoSample;

/* Zeros are no sound. `read` is called on the encoder's thread. Its `first` counts from the start of the recording's
 * frame 0, and never goes back. */
typedef struct {
    void *context;
    void (*read)(void *context, int64_t first, StereoSample *samples, int count);
} Soundtrack;

static inline int64_t samples_in(double seconds)
{
    return llround(seconds * SOUND_RATE);
}

static inline StereoSample stereo_scale(StereoSample sample, float gain)
{
    return (StereoSample){gain * sample.left, gain * sample.right};
}
