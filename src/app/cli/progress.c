#include "app/cli/progress.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "core/base/clock.h"

Progress progress_begin(int64_t total_frames)
{
    const double now = clock_seconds();
    return (Progress){total_frames, now, now, isatty(STDERR_FILENO), false};
}

void progress_update(Progress *progress, int64_t frames_done)
{
    const double now = clock_seconds(), spent = now - progress->start;
    if (frames_done <= 1) progress->start = now; /* the first frame may have compiled kernels */
    /* In a log file, the lines come ever more rarely. */
    const double pause = progress->on_terminal ? 0.5 : fmax(2, spent / 5);
    if (frames_done < 2 || now - progress->last_printed < pause) return;
    progress->last_printed = now;
    const long long left = llround(spent * (double)(progress->total - frames_done) / (double)(frames_done - 1));
    fprintf(stderr, "%sframe %lld of %lld, %lld%%, %lld:%02lld left%s", progress->on_terminal ? "\r" : "",
            (long long)frames_done, (long long)progress->total, (long long)(100 * frames_done / progress->total),
            left / 60, left % 60, progress->on_terminal ? "\033[K" : "\n");
    progress->line_is_open = progress->on_terminal;
}

void progress_end(Progress *progress)
{
    if (progress->line_is_open) fputs("\r\033[K", stderr);
    progress->line_is_open = false;
}
