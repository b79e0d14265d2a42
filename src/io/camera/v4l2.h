/* Asks Video4Linux what a device is and can do. libavdevice only prints that. */
#pragma once

#include "core/base/error.h"
#include "io/camera/camera_mode.h"
#include "io/video/camera_request.h"

enum { V4L2_DEVICE_NUMBERS = 256 }; /* the kernel numbers its video devices below this */

typedef enum { PROBE_NO_CAMERA, PROBE_FAILED, PROBE_READY } ProbeResult;

typedef struct {
    char name[32];
    CameraMode mode;         /* the best one; zero if there is none */
    const char *format_name; /* FFmpeg's name for the mode's pixel format */
} CameraProbe;

/* Finds the device's best mode, without changing its state. Unless the result is PROBE_READY, `why` has the cause
 * and the cure. */
ProbeResult v4l2_probe(const char *path, CameraRequest request, CameraProbe *probe, Error *why);

/* Sets `why` to the cause and the cure of a camera's errno value. Returns false. */
bool v4l2_failed(const char *path, int error_number, Error *why);
