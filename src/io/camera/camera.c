#include "io/camera/camera.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "io/camera/capture.h"
#include "io/camera/playback.h"
#include "io/camera/v4l2.h"
#include "io/system/log.h"
#include "io/video/stream_address.h"

#define DEVICE_FOLDER "/dev"

enum { LISTED_LONGEST_SIDE = 640 };

/* One of the two is set. */
struct Camera {
    Playback *playback;
    Capture *capture;
};

static bool is_number(const char *text)
{
    return *text && text[strspn(text, "0123456789")] == 0;
}

/* An unplugged device has no file, so it must be recognised by its name. */
static bool is_device(const char *folder, const char *source)
{
    const size_t length = strlen(folder);
    if (strncmp(source, folder, length) == 0) {
        const char *rest = source + length;
        if ((strncmp(rest, "/video", 6) == 0 && is_number(rest + 6)) || strncmp(rest, "/v4l/", 5) == 0) return true;
    }
    struct stat status;
    return stat(source, &status) == 0 && S_ISCHR(status.st_mode);
}

static bool open_source(Camera *camera, const char *folder, const char *source, CameraRequest request, Error *error)
{
    if (request.longest_side < 1)
        return REFUSE(error, "a camera's picture needs at least one pixel, not %d", request.longest_side);
    if (strcmp(source, "auto") == 0) {
        camera->capture = capture_open(folder, true, request, error);
    } else if (is_number(source)) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/video%ld", folder, strtol(source, NULL, 10));
        camera->capture = capture_open(path, false, request, error);
    } else if (is_stream_address(source)) {
        camera->capture = stream_address_check(source, error) ? capture_open(source, false, request, error) : NULL;
    } else if (is_device(folder, source)) {
        camera->capture = capture_open(source, false, request, error);
    } else {
        camera->playback = playback_open(source, request, error);
    }
    return camera->capture || camera->playback;
}

Camera *camera_open_in(const char *folder, const char *source, CameraRequest request, Error *error)
{
    Camera *camera = calloc(1, sizeof *camera);
    if (camera ? open_source(camera, folder, source, request, error) : OUT_OF_MEMORY(error)) return camera;
    free(camera);
    return NULL;
}

Camera *camera_open(const char *source, int longest_side, Error *error)
{
    return camera_open_in(DEVICE_FOLDER, source, (CameraRequest){longest_side, false}, error);
}

Camera *camera_open_depth(const char *source, int longest_side, Error *error)
{
    return camera_open_in(DEVICE_FOLDER, source, (CameraRequest){longest_side, true}, error);
}

void camera_close(Camera *camera)
{
    if (!camera) return;
    playback_close(camera->playback);
    capture_close(camera->capture);
    free(camera);
}

bool camera_take(Camera *camera, double seconds, bool wait, CameraFrame *frame)
{
    return camera->playback ? playback_take(camera->playback, seconds, wait, frame)
                            : capture_take(camera->capture, wait, frame);
}

bool camera_is_file(const Camera *camera)
{
    return camera->playback != NULL;
}

bool camera_error(Camera *camera, Error *why)
{
    return camera->playback ? playback_error(camera->playback, why) : capture_error(camera->capture, why);
}

static void describe_mode(const CameraMode *mode, char *text, size_t size)
{
    char fourcc[5] = {0};
    for (int i = 0; i < 4; i++) fourcc[i] = (char)(mode->fourcc >> 8 * i);
    const int length = snprintf(text, size, "%s %dx%d", mode->compressed ? "MJPEG" : fourcc, mode->width, mode->height);
    if (mode->fps > 0) snprintf(text + length, size - length, " at %.4g frames/s", mode->fps);
}

/* Returns false for a device that is no camera. */
static bool describe_camera(const char *folder, int number, CameraInfo *info, bool *needs_libcamera)
{
    *info = (CameraInfo){0};
    snprintf(info->path, sizeof info->path, "%s/video%d", folder, number);
    CameraProbe probe, depth;
    Error why, no_depth;
    ProbeResult result = v4l2_probe(info->path, (CameraRequest){LISTED_LONGEST_SIDE, false}, NULL, &probe, &why);
    if (result == PROBE_FAILED && !probe.format_name &&
        v4l2_probe(info->path, (CameraRequest){LISTED_LONGEST_SIDE, true}, NULL, &depth, &no_depth) == PROBE_READY) {
        result = PROBE_READY;
        probe = depth;
    }
    if ((*needs_libcamera = probe.needs_libcamera)) {
        result = PROBE_FAILED;
        v4l2_needs_libcamera(info->path, &why);
    } else if (probe.format_name) {
        describe_mode(&probe.mode, info->mode, sizeof info->mode);
    }
    snprintf(info->name, sizeof info->name, "%s", *probe.name ? probe.name : "unknown camera");
    if (result == PROBE_FAILED) snprintf(info->trouble, sizeof info->trouble, "%s", why.message);
    return result != PROBE_NO_CAMERA;
}

int camera_list_in(const char *folder, CameraInfo *cameras, int capacity)
{
    int count = 0;
    CameraInfo info, first_node = {0};
    for (int number = 0; number < V4L2_DEVICE_NUMBERS; number++) {
        bool needs_libcamera;
        if (!describe_camera(folder, number, &info, &needs_libcamera)) continue;
        if (needs_libcamera) {
            if (!*first_node.path) first_node = info;
        } else if (count < capacity) {
            cameras[count++] = info;
        } else {
            log_note("the camera %s is not listed, since the list holds %d; --camera can still name it", info.path,
                     capacity);
        }
    }
    if (*first_node.path && count < capacity) cameras[count++] = first_node;
    return count;
}

int camera_list(CameraInfo *cameras, int capacity)
{
    return camera_list_in(DEVICE_FOLDER, cameras, capacity);
}
