/* Keeps the newest picture of a camera that may come and go. The calls are those of camera.h. */
#pragma once

#include "core/base/error.h"
#include "io/camera/camera_frame.h"
#include "io/video/camera_request.h"

typedef struct Capture Capture;

/* `path` is a device, a stream's address or, with `first_in_folder`, a folder of devices. If a device cannot be
 * opened, capture_error says so as soon as this returns. */
Capture *capture_open(const char *path, bool first_in_folder, CameraRequest request, Error *error);
void capture_close(Capture *capture);

/* `wait` holds the caller only while a camera that has started has yet to send its first frame. */
bool capture_take(Capture *capture, bool wait, CameraFrame *frame);
bool capture_error(Capture *capture, Error *why);
