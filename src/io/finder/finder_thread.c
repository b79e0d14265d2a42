#include "io/finder/finder_thread.h"

#include "core/compute/sibling.h"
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
    cl_event copied; /* the receiver has copied the last result, so the finder may overwrite it */
    bool frame_is_depth;
    bool is_still;    /* `frame` had an interval of 0 */
    uint64_t edition; /* that of the settings with which `frame` was last processed */

    /* The caller's own. */
    Compute *receiver;
    cl_mem taken;
    size_t taken_bytes;
};

FinderThread *finder_thread_open(Compute *receiver, const char *model_folder, Error *error)
{
    FinderThread *thread = calloc(1, sizeof *thread);
    if (thread) thread->receiver = receiver;
    if ((thread || OUT_OF_MEMORY(error)) && (thread->compute = compute_open_sibling(receiver, error)) &&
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
    if (thread->compute) compute_release(thread->compute, &thread->taken);
    compute_close(thread->compute);
    free(thread->frame.rgba);
    free(thread->offered.picture.rgba);
    if (thread->copied) clReleaseEvent(thread->copied);
    free(thread);
}

void finder_thread_send_to(FinderThread *thread, Compute *receiver)
{
    thread->receiver = receiver;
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
    compute_follow(thread->compute, &thread->copied);
    worker_unlock(&thread->worker);
    if (!is_new) return error->status == STATUS_OK;

    FinderResult result;
    /* Only a finished result is offered, so that the window's queue never stands still behind the finder's. */
    if (!finder_queue(thread->finder, &settings, &frame, &result, error) || !compute_finish(thread->compute, error))
        return false;
    worker_lock(&thread->worker);
    thread->ready = result;
    thread->is_ready = cameras == thread->cameras;
    worker_unlock(&thread->worker);
    return true;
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

/* Copies the result's picture on the receiver's queue, so that the finder can go on to the next frame. The
 * finder is idle meanwhile. */
static void hand_over(FinderThread *thread, FinderResult *result)
{
    const size_t bytes = picture_bytes(&result->picture);
    if (bytes != thread->taken_bytes) {
        compute_release(thread->compute, &thread->taken);
        thread->taken = compute_raw_buffer(thread->compute, thread->taken_bytes = bytes);
    }
    compute_copy(thread->receiver, thread->taken, result->rgba, bytes);
    result->rgba = thread->taken;
    thread->copied = compute_mark(thread->receiver);
}

static bool find_on_this_thread(FinderThread *thread, double seconds, FinderResult *result, Error *error)
{
    CameraFrame frame;
    if (!take_frame(thread, seconds, true, &frame, error)) return false;
    compute_follow(thread->compute, &thread->copied);
    if (!finder_queue(thread->finder, &thread->settings, &frame, result, error)) return false;
    cl_event found = compute_mark(thread->compute);
    compute_follow(thread->receiver, &found);
    hand_over(thread, result);
    return compute_check(thread->compute, error);
}

bool finder_thread_take(FinderThread *thread, const FinderSettings *settings, double seconds, bool wait,
                        FinderResult *result, Error *error)
{
    error->status = STATUS_OK;
    if (!thread->worker.running && wait) {
        thread->settings = *settings;
        return find_on_this_thread(thread, seconds, result, error);
    }
    if (!thread->worker.running && !finder_thread_start(thread, settings, seconds, error)) return false;
    worker_lock(&thread->worker);
    thread->settings = *settings;
    thread->seconds = seconds;
    const bool is_new = thread->is_ready;
    if (is_new) {
        *result = thread->ready;
        hand_over(thread, result);
    } else if (thread->worker.failure.status) {
        *error = thread->worker.failure;
        thread->worker.failure.status = STATUS_OK;
    }
    thread->is_ready = false;
    worker_unlock(&thread->worker);
    return is_new;
}
