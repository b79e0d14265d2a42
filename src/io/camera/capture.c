#include "io/camera/capture.h"

#include <errno.h>
#include <limits.h>

#include "core/base/clock.h"
#include "io/camera/network_camera.h"
#include "io/camera/v4l2.h"
#include "io/camera/webcam.h"
#include "io/system/log.h"
#include "io/system/worker.h"
#include "io/video/converter.h"
#include "io/video/pixels.h"
#include "io/video/stream_address.h"

/* In seconds. libavdevice hides the file descriptor, so the device must be polled. */
static const double POLL_PERIOD = 0.003;
static const double RETRY_PERIOD = 0.5;
static const double LONGEST_SILENCE = 3;

typedef struct {
    Picture picture;
    double time; /* seconds on the driver's clock */
    int session; /* counts the camera's starts, from 1 */
} CapturedFrame;

struct Capture {
    Worker worker;
    char path[PATH_MAX];
    bool first_in_folder;

    /* Only the thread uses these. */
    Webcam webcam;
    FailedModes failed_modes;
    Converter converter;
    CapturedFrame incoming;

    /* Under the lock. */
    CapturedFrame newest;
    bool fresh;

    /* Only the caller uses this. */
    CapturedFrame taken;
};

static bool connect_camera(Capture *capture, Error *why)
{
    const CameraRequest request = capture->converter.request;
    return capture->first_in_folder
               ? webcam_open_first(&capture->webcam, capture->path, request, &capture->failed_modes, why)
               : webcam_open(&capture->webcam, capture->path, request, &capture->failed_modes, why);
}

static void move_frame(CapturedFrame *from, CapturedFrame *to)
{
    pixels_swap(&from->picture, &to->picture);
    to->time = from->time;
    to->session = from->session;
}

static bool publish_frame(Capture *capture, const AVFrame *frame, Error *why)
{
    if (!converter_run(&capture->converter, frame, &capture->incoming.picture, why)) return false;
    capture->incoming.time = frame->pts > 0 ? (double)frame->pts / AV_TIME_BASE : clock_seconds();
    worker_lock(&capture->worker);
    move_frame(&capture->incoming, &capture->newest);
    capture->fresh = true;
    capture->worker.failure.status = STATUS_OK;
    worker_wake(&capture->worker);
    worker_unlock(&capture->worker);
    return true;
}

/* Returns false if there is no use in trying another. */
static bool give_up_mode(Capture *capture, Error *why)
{
    const Webcam *webcam = &capture->webcam;
    const char *path = webcam->format->url;
    log_note("%s gives no whole picture at %dx%d in one of its formats; trying its next mode", path, webcam->mode.width,
             webcam->mode.height);
    return v4l2_note_failed_mode(&capture->failed_modes, path, &webcam->mode) || v4l2_failed(path, ETIMEDOUT, why);
}

/* Returns true if the mode has failed, and the next is to be tried. Returns false when the camera is lost, or the
 * capture closes. */
static bool stream_device(Capture *capture, Error *why)
{
    capture->incoming.session++;
    double last_received = clock_seconds();
    do {
        const WebcamRead result = webcam_read(&capture->webcam, why);
        if (result == WEBCAM_LOST || (result == WEBCAM_FRAME && !publish_frame(capture, capture->webcam.frame, why)))
            return false;
        if (result == WEBCAM_FRAME) last_received = clock_seconds();
        /* Silence is no fault of the mode: a capture card without a signal is silent in all of them. */
        const bool is_overdue = clock_seconds() - last_received > LONGEST_SILENCE;
        if (result == WEBCAM_BAD_MODE || (is_overdue && capture->webcam.bad_frames && !capture->webcam.has_worked))
            return give_up_mode(capture, why);
        if (is_overdue) return v4l2_failed(capture->webcam.format->url, ETIMEDOUT, why);
    } while (worker_sleep(&capture->worker, POLL_PERIOD));
    return false;
}

/* Failed modes are forgotten at the end, since another camera may come to have the same path. */
static void stream_modes(Capture *capture, Error *why)
{
    for (bool goes_on = true; goes_on; webcam_close(&capture->webcam))
        goes_on = (capture->webcam.format || connect_camera(capture, why)) && stream_device(capture, why);
    capture->failed_modes.count = 0;
}

static void stream_network(Capture *capture, Error *why)
{
    NetworkCamera network = {.worker = &capture->worker};
    capture->incoming.session++;
    if (network_camera_open(&network, capture->path, why))
        while (network_camera_read(&network, why) && publish_frame(capture, network.frame, why)) continue;
    network_camera_close(&network);
}

static void *run_capture(void *context)
{
    Capture *capture = context;
    do {
        Error why = {0};
        if (is_stream_address(capture->path))
            stream_network(capture, &why);
        else
            stream_modes(capture, &why);
        worker_report(&capture->worker, &why);
    } while (worker_sleep(&capture->worker, RETRY_PERIOD));
    return NULL;
}

Capture *capture_open(const char *path, bool first_in_folder, CameraRequest request, Error *error)
{
    Capture *capture = calloc(1, sizeof *capture);
    if (!capture) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    snprintf(capture->path, sizeof capture->path, "%s", path);
    capture->first_in_folder = first_in_folder;
    capture->converter = (Converter){.request = request, .square_pixels = true};
    if (is_stream_address(path))
        FAIL(&capture->worker.failure, "the camera's stream has not begun");
    else if (connect_camera(capture, &capture->worker.failure))
        capture->worker.failure.status = STATUS_OK;
    else
        capture->failed_modes.count = 0;
    if (worker_start(&capture->worker, run_capture, capture, error)) return capture;
    capture_close(capture);
    return NULL;
}

void capture_close(Capture *capture)
{
    if (!capture) return;
    worker_stop(&capture->worker);
    webcam_close(&capture->webcam);
    converter_free(&capture->converter);
    free(capture->incoming.picture.rgba);
    free(capture->newest.picture.rgba);
    free(capture->taken.picture.rgba);
    free(capture);
}

bool capture_take(Capture *capture, bool wait, CameraFrame *frame)
{
    const CapturedFrame before = capture->taken, *now = &capture->taken;
    worker_lock(&capture->worker);
    while (wait && capture->newest.session == 0 && capture->worker.failure.status == STATUS_OK)
        worker_wait(&capture->worker);
    const bool fresh = capture->fresh;
    if (fresh) move_frame(&capture->newest, &capture->taken);
    capture->fresh = false;
    worker_unlock(&capture->worker);
    if (fresh)
        *frame = (CameraFrame){now->picture, now->session == before.session ? fmax(now->time - before.time, 0) : 0};
    return fresh;
}

bool capture_error(Capture *capture, Error *why)
{
    return worker_has_failed(&capture->worker, why);
}
