/* Asks Video4Linux what a device is and can do. libavdevice only prints that. */
#pragma once

#include "core/base/error.h"
#include "io/camera/camera_mode.h"
#include "io/video/camera_request.h"

enum { V4L2_DEVICE_NUMBERS = 256 }; /* the kernel numbers its video devices below this */

enum { MAX_FAILED_MODES = 256 };

typedef enum { PROBE_NO_CAMERA, PROBE_FAILED, PROBE_READY } ProbeResult;

/* The modes, of any devices, that were tried and gave no picture. All zeros is empty. */
typedef struct {
    uint64_t keys[MAX_FAILED_MODES];
    int count;
} FailedModes;

typedef struct {
    char name[32];
    CameraMode mode;         /* the best one; zero if there is none */
    const char *format_name; /* FFmpeg's name for the mode's pixel format */
    bool is_infrared;        /* by its name, or since it offers only grey pictures */
    bool needs_libcamera;    /* it is one end of a pipeline, which something else must first set up */
} CameraProbe;

/* Finds the device's best mode that has not failed, without changing its state. `failed` may be NULL. Unless the result
 * is PROBE_READY, `why` has the cause and the cure. */
ProbeResult v4l2_probe(const char *path, CameraRequest request, const FailedModes *failed, CameraProbe *probe,
                       Error *why);

/* Has later probes pass over this format and size, at every frame rate. False if there is no room for it. */
bool v4l2_note_failed_mode(FailedModes *failed, const char *path, const CameraMode *mode);

/* Starts the mode for a moment. Gives an errno value if the USB bus lacks the bandwidth or the device's pipeline is not
 * set up, and else 0. */
int v4l2_try_start(const char *path, const CameraMode *mode);

/* Sets `why` for a device with `needs_libcamera`. Returns false. */
bool v4l2_needs_libcamera(const char *path, Error *why);

/* Sets `why` to the cause and the cure of a camera's errno value. Returns false. */
bool v4l2_failed(const char *path, int error_number, Error *why);
