#include "app/patience.h"

#include <malloc.h>
#include <pthread.h>
#include <stdio.h>
#include <time.h>

enum { TICK_NANOSECONDS = 100000000, TICKS_BEFORE_NOTICE = 30 };

static void *run_task(void *task)
{
    ((Task *)task)->run(((Task *)task)->context);
    return NULL;
}

void run_patiently(Task work, Task meanwhile)
{
    pthread_t thread;
    if (pthread_create(&thread, NULL, run_task, &work) != 0) {
        run_task(&work);
        return;
    }
    for (int ticks = 1;; ticks++) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_sec += (until.tv_nsec + TICK_NANOSECONDS) / 1000000000;
        until.tv_nsec = (until.tv_nsec + TICK_NANOSECONDS) % 1000000000;
        if (pthread_timedjoin_np(thread, NULL, &until) == 0) break;
        if (ticks == TICKS_BEFORE_NOTICE) fputs(PATIENCE_NOTICE "\n", stderr);
        if (ticks >= TICKS_BEFORE_NOTICE && meanwhile.run) meanwhile.run(meanwhile.context);
    }
    malloc_trim(0); /* the compiler leaves over 100 MB of free memory behind */
}
