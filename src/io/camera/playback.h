/* A video file in the role of a camera: it loops, and keeps its own timing. The calls are those of camera.h. */
#pragma once

#include "core/base/error.h"
#include "io/camera/camera_frame.h"
#include "io/video/camera_request.h"

typedef struct Playback Playback;

Playback *playback_open(const char *path, CameraRequest request, Error *error);
void playback_close(Playback *playback);
bool playback_take(Playback *playback, double seconds, bool wait, CameraFrame *frame);
bool playback_error(Playback *playback, Error *why);
