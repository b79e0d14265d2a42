#include "io/finder/finder_thread.h"

#include "io/system/worker.h"
#include "io/video/pixels.h"

/* A camera offers nothing to wait on, so it is polled. Its frames are 16 ms or more apart. */
static const double poll_seconds = 0.002;

struct FinderThread {
    Worker worker;
    Compute *compute;
    Finder *finder;
    Picture frame; /* the thread's own copy, since the camera may be closed meanwhile */

    /* Under the lock. */
    Camera *camera;
    int cameras; /* counts the changes of camera */
    FinderSettings settings;
    double seconds;
    CameraFrame offered;
    bool is_offered;
    FinderResult ready;
    bool is_ready;
    bool frame_is_depth;
    bool is_still;    /* `frame` had an interval of 0 */
    uint64_t edition; /* that of the settings with which `frame` was last processed */

    Picture taken; /* the caller's own */
};

FinderThread *finder_thread_open(int device, const char *model_folder, Error *error)
{
    FinderThread *thread = calloc(1, sizeof *thread);
    if ((thread || OUT_OF_MEMORY(error)) && (thread->compute = compute_open(device, 0, error)) &&
        (thread->finder = finder_create(thread->compute, model_folder, error)))
        return thread;
    finder_thread_close(thread);
    return NULL;
}

void finder_thread_close(FinderThread *thread)
{
    if (!thread) return;
    worker_stop(&thread->worker);
    finder_destroy(thread->finder);
    compute_close(thread->compute);
    free(thread->frame.rgba);
    free(thread->ready.picture.rgba);
    free(thread->offered.picture.rgba);
    free(thread->taken.rgba);
    free(thread);
}

void finder_thread_watch(FinderThread *thread, Camera *camera)
{
    if (thread->worker.running) worker_lock(&thread->worker);
    thread->camera = camera;
    thread->cameras++;
    thread->seconds = 0; /* a file never goes back, so it must not be asked for the old one's time */
    thread->is_ready = thread->is_still = false;
    if (thread->worker.running) worker_unlock(&thread->worker);
}

bool finder_thread_offer(FinderThread *thread, const CameraFrame *frame, Error *error)
{
    if (thread->worker.running) worker_lock(&thread->worker);
    /* A frame that was never taken still counts toward the interval. */
    const double skipped = thread->is_offered ? thread->offered.interval : 0;
    const bool is_cut = frame->interval == 0 || (thread->is_offered && skipped == 0);
    thread->offered.interval = is_cut ? 0 : skipped + frame->interval;
    const bool copied = thread->is_offered = pixels_copy(&thread->offered.picture, &frame->picture, error);
    if (thread->worker.running) worker_unlock(&thread->worker);
    return copied;
}

/* Copies the next frame into thread->frame. Returns false with STATUS_OK if there is none. */
static bool take_frame(FinderThread *thread, double seconds, bool wait, CameraFrame *frame, Error *error)
{
    const bool repeats = thread->is_still && thread->edition != thread->settings.edition;
    thread->edition = thread->settings.edition;
    error->status = STATUS_OK;
    *frame = (CameraFrame){thread->frame, 0};
    if (thread->is_offered)
        *frame = thread->offered;
    else if (!thread->camera || thread->settings.ignores_camera || !camera_take(thread->camera, seconds, wait, frame))
        return repeats;
    thread->frame_is_depth = thread->settings.is_depth && !thread->is_offered;
    thread->is_offered = false;
    const bool copied = pixels_copy(&thread->frame, &frame->picture, error);
    frame->picture = thread->frame;
    thread->is_still = copied && frame->interval == 0;
    return copied;
}

/* Takes no frame before the last one has been fetched, so a slow window costs no work that it would not show. */
static bool find_in_next_frame(FinderThread *thread, Error *error)
{
    CameraFrame frame;
    error->status = STATUS_OK;
    worker_lock(&thread->worker);
    const int cameras = thread->cameras;
    const bool is_new = !thread->is_ready && take_frame(thread, thread->seconds, false, &frame, error);
    FinderSettings settings = thread->settings;
    settings.is_depth = thread->frame_is_depth;
    worker_unlock(&thread->worker);
    if (!is_new) return error->status == STATUS_OK;

    FinderResult result;
    if (!finder_run(thread->finder, &settings, &frame, &result, error)) return false;
    worker_lock(&thread->worker);
    const bool good = pixels_copy(&thread->ready.picture, &result.picture, error);
    result.picture = thread->ready.picture;
    thread->ready = result;
    thread->is_ready = good && cameras == thread->cameras;
    worker_unlock(&thread->worker);
    return good;
}

static void *run_finder(void *context)
{
    FinderThread *thread = context;
    do {
        Error error;
        if (!find_in_next_frame(thread, &error)) worker_report(&thread->worker, &error);
    } while (worker_sleep(&thread->worker, poll_seconds));
    return NULL;
}

bool finder_thread_start(FinderThread *thread, const FinderSettings *settings, double seconds, Error *error)
{
    thread->settings = *settings;
    thread->seconds = seconds;
    return worker_start(&thread->worker, run_finder, thread, error);
}

bool finder_thread_take(FinderThread *thread, const FinderSettings *settings, double seconds, bool wait,
                        FinderResult *result, Error *error)
{
    error->status = STATUS_OK;
    if (!thread->worker.running && wait) {
        CameraFrame frame;
        thread->settings = *settings;
        return take_frame(thread, seconds, true, &frame, error) &&
               finder_run(thread->finder, settings, &frame, result, error);
    }
    if (!thread->worker.running && !finder_thread_start(thread, settings, seconds, error)) return false;
    worker_lock(&thread->worker);
    thread->settings = *settings;
    thread->seconds = seconds;
    const bool is_new = thread->is_ready;
    if (is_new) {
        *result = thread->ready;
        pixels_swap(&thread->ready.picture, &thread->taken);
    } else if (thread->worker.failure.status) {
        *error = thread->worker.failure;
        thread->worker.failure.status = STATUS_OK;
    }
    thread->is_ready = false;
    worker_unlock(&thread->worker);
    return is_new;
}
