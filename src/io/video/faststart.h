/* Rewrites a fragmented MP4 or MOV as a plain one with its index (moov) in front, as editors and phones want it. The
 * packets are copied, and the new file takes the old one's place only when it is whole and on the disk. */
#pragma once

#include <limits.h>
#include <stdint.h>

#include "io/system/worker.h"

typedef struct {
    char path[PATH_MAX];
    const char *container; /* FFmpeg's name, in static memory */
    int64_t sound_samples; /* the sound's length without the codec's priming and padding, or 0 */
    int priming;           /* in samples */
} FaststartJob;

bool faststart_rewrite(const FaststartJob *job, Error *error);

/* Does one such job at a time on a thread, so that a window plays on. A failure is only logged. Zeros are valid. */
typedef struct {
    Worker worker;
    FaststartJob job;
} FaststartThread;

/* Waits for the job before. */
void faststart_begin(FaststartThread *thread, const FaststartJob *job);
void faststart_wait(FaststartThread *thread);
