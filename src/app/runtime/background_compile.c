#include "app/runtime/background_compile.h"

#include <malloc.h>
#include <pthread.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { TICK_NANOSECONDS = 100000000, TICKS_BEFORE_PROGRESS = 12, TICKS_BEFORE_LOG = 30 };

#define NOTICE "Compiling the fluid for this computer. Only the first start takes this long."

static void *run_task(void *task)
{
    ((Callback *)task)->run(((Callback *)task)->context);
    return NULL;
}

void background_compile(Callback work, const Compute *compute, ProgressListener listener)
{
    pthread_t thread;
    if (pthread_create(&thread, NULL, run_task, &work) != 0) {
        run_task(&work);
        return;
    }
    const bool on_terminal = isatty(STDERR_FILENO);
    int ticks = 1;
    for (;; ticks++) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_sec += (until.tv_nsec + TICK_NANOSECONDS) / 1000000000;
        until.tv_nsec = (until.tv_nsec + TICK_NANOSECONDS) % 1000000000;
        if (pthread_timedjoin_np(thread, NULL, &until) == 0) break;
        if (ticks == TICKS_BEFORE_LOG && !on_terminal) fputs(NOTICE "\n", stderr);
        if (ticks < TICKS_BEFORE_PROGRESS) continue;
        char progress[64], whole[sizeof NOTICE + sizeof progress];
        if (compute)
            snprintf(progress, sizeof progress, "Parts ready after %d s: %d", ticks / 10, compute->ready_kernels);
        else
            snprintf(progress, sizeof progress, "Checking the device: %d s", ticks / 10);
        snprintf(whole, sizeof whole, NOTICE "\n%s", progress);
        if (on_terminal) fprintf(stderr, "\r%s", ticks == TICKS_BEFORE_PROGRESS ? whole : progress);
        if (listener.report) listener.report(listener.context, whole);
    }
    if (on_terminal && ticks > TICKS_BEFORE_PROGRESS) fputs("\r\033[K", stderr);
    malloc_trim(0); /* the compiler leaves over 100 MB of free memory behind */
}
