/* Keeps the newest picture of a camera that may come and go. The calls are those of camera.h. */
#pragma once

#include "io/camera/camera.h"

typedef struct Capture Capture;

/* `path` is a device, a stream's address or, with `first_in_folder`, a folder of devices. Trouble at the start is known
 * on return. */
Capture *capture_open(const char *path, bool first_in_folder, CameraRequest request, Error *error);
void capture_close(Capture *capture);

/* `wait` holds the caller only while a camera that has started has yet to send its first frame. */
bool capture_take(Capture *capture, bool wait, CameraFrame *frame);
bool capture_trouble(Capture *capture, Error *why);
