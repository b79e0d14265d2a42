/* What a recorder and its sinks are asked to write. */
#pragma once

#include <stdbool.h>

#include "io/video/faststart.h"
#include "io/video/soundtrack.h"

typedef struct {
    /* The name chooses the format. .mp4 and .mkv are H.264, .webm is VP9, .mov is ProRes 4444, and name_%04d.png is
     * frames counted from 1. .gif and .webp are animations that loop. A stream's address is allowed too. */
    const char *path;
    int width, height;
    double fps;
    bool alpha;     /* keep alpha where the format can */
    bool live;      /* encode quickly, and drop frames rather than hold up the caller; the log counts them */
    bool overwrite; /* otherwise output that exists is refused */
    /* The length of each segment, or 0 for a single file; and the cap on all segments together, or 0 for none. */
    double segment_seconds, most_bytes;
    int64_t frames;             /* how many there will be, or 0 if that is not known */
    Soundtrack sound;           /* its context must outlive the recorder; ignored where the format holds no sound */
    FaststartThread *faststart; /* finishes an MP4 or MOV later; if NULL, closing the recorder does */
} RecorderSettings;
