/* A camera or a video file, decoded on a thread of its own. */
#pragma once

#include "core/base/error.h"
#include "io/camera/camera_frame.h"
#include "io/video/camera_request.h"

typedef struct Camera Camera;

/* `source` is "auto" (the first camera that there is or will be), a camera's number or device path, a stream's
 * address, or a video file or still picture. A file that cannot be read is refused. A missing camera is no error: it
 * is opened when it appears. Larger frames are scaled down to `longest_side` pixels. */
Camera *camera_open(const char *source, int longest_side, Error *error);
/* The same for 16-bit grey frames, as CameraRequest describes them. Other frames are refused. */
Camera *camera_open_depth(const char *source, int longest_side, Error *error);
void camera_close(Camera *camera);

/* Returns true if there is a newer frame than the one taken before. `seconds` must never decrease.
 *
 * A camera gives its newest frame. Skipping older ones is the design, and `interval` covers the skipped time. With
 * `wait`, a camera that has started is given time to send its first frame.
 *
 * A file loops, and gives the frame that shows `seconds` after its start. With `wait` that is exactly the frame,
 * however long decoding takes; otherwise it is the newest that is decoded and due. Without `wait` the call never
 * blocks. */
bool camera_take(Camera *camera, double seconds, bool wait, CameraFrame *frame);

bool camera_is_file(const Camera *camera);

/* Returns true while no picture can be had, and sets `why` to the cause and the cure. */
bool camera_error(Camera *camera, Error *why);

typedef struct {
    char path[64], name[128];
    char mode[64];     /* as in "MJPEG 640x360 at 30 frames/s", for frames of 640 pixels; empty if there is none */
    char trouble[256]; /* the cause and the cure; empty if the camera can be used */
} CameraInfo;

/* Describes up to `capacity` cameras in the order of their numbers, without starting any, and returns how many. Any
 * further cameras are named in the log. The devices that need libcamera, of which an IPU6 has dozens, share one entry
 * at the end. */
int camera_list(CameraInfo *cameras, int capacity);

/* As camera_open and camera_list, with the device files in `folder` and not in /dev. */
Camera *camera_open_in(const char *folder, const char *source, CameraRequest request, Error *error);
int camera_list_in(const char *folder, CameraInfo *cameras, int capacity);
