/* Tells how far a long job is, on standard error. A short job prints nothing. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int64_t total;
    double start, last_printed;
    bool on_terminal, line_is_open;
} Progress;

Progress progress_begin(int64_t total_frames);
void progress_update(Progress *progress, int64_t frames_done);
void progress_end(Progress *progress);
