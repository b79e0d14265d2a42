#include "io/system/worker.h"

#include <signal.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/clock.h"

static void release(Worker *worker)
{
    pthread_cond_destroy(&worker->changed);
    pthread_mutex_destroy(&worker->lock);
    worker->running = false;
}

bool worker_start(Worker *worker, void *(*run)(void *), void *context, Error *error)
{
    ASSERT(!worker->running);
    pthread_condattr_t steady;
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&worker->changed, &steady);
    pthread_condattr_destroy(&steady);
    pthread_mutex_init(&worker->lock, NULL);
    worker->running = true;

    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const int cause = pthread_create(&worker->thread, NULL, run, context);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (!cause) return true;
    release(worker);
    return FAIL(error, "cannot start a thread: %s; close other programs", strerror(cause));
}

void worker_stop(Worker *worker)
{
    if (!worker->running) return;
    worker_lock(worker);
    worker->stopping = true;
    worker_wake(worker);
    worker_unlock(worker);
    pthread_join(worker->thread, NULL);
    release(worker);
}

void worker_lock(Worker *worker)
{
    pthread_mutex_lock(&worker->lock);
}

void worker_unlock(Worker *worker)
{
    pthread_mutex_unlock(&worker->lock);
}

void worker_wait(Worker *worker)
{
    pthread_cond_wait(&worker->changed, &worker->lock);
}

void worker_wake(Worker *worker)
{
    pthread_cond_broadcast(&worker->changed);
}

bool worker_sleep(Worker *worker, double seconds)
{
    const double end = clock_seconds() + seconds;
    const struct timespec until = {(time_t)end, (long)((end - (double)(time_t)end) * 1e9)};
    worker_lock(worker);
    while (seconds > 0 && !worker->stopping && pthread_cond_timedwait(&worker->changed, &worker->lock, &until) == 0)
        continue;
    const bool going_on = !worker->stopping;
    worker_unlock(worker);
    return going_on;
}

void worker_report(Worker *worker, const Error *failure)
{
    worker_lock(worker);
    worker->failure = *failure;
    worker_wake(worker);
    worker_unlock(worker);
}

bool worker_has_failed(Worker *worker, Error *why)
{
    worker_lock(worker);
    const bool troubled = worker->failure.status != STATUS_OK;
    if (troubled) *why = worker->failure;
    worker_unlock(worker);
    return troubled;
}
