/* A thread with the lock and the condition that it shares with its owner. */
#pragma once

#include <pthread.h>

#include "core/base/error.h"

typedef struct {
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    bool running;

    /* Under the lock. */
    bool stopping;
    Error failure; /* the thread's last error; STATUS_OK while there is none */
} Worker;

/* The thread blocks all signals, so Ctrl-C goes to the main thread, and a file-size limit makes `write` fail. */
bool worker_start(Worker *worker, void *(*run)(void *), void *context, Error *error);

/* Sets `stopping` and waits for the thread to return. Does nothing to a zeroed worker. */
void worker_stop(Worker *worker);

void worker_lock(Worker *worker);
void worker_unlock(Worker *worker);

/* With the lock held: sleep until the other side calls worker_wake. */
void worker_wait(Worker *worker);
void worker_wake(Worker *worker);

/* Without the lock: sleeps for `seconds`. False, at once, if the worker is stopping. */
bool worker_sleep(Worker *worker, double seconds);

/* Call these without the lock. The first stores the thread's error and wakes the owner; the second fetches that
 * error, if there is one. */
void worker_report(Worker *worker, const Error *failure);
bool worker_has_failed(Worker *worker, Error *why);
