/* A camera or a video file, decoded on a thread of its own. */
#pragma once

#include "core/base/error.h"
#include "core/base/picture.h"
#include "io/video/camera_request.h"

typedef struct Camera Camera;

typedef struct {
    Picture picture; /* upright, with square pixels; valid until the next camera_take */
    double interval; /* seconds of the source's time since the frame taken before; 0 after a start, loop or loss */
} CameraFrame;

/* `source` is "auto" (the first camera that there is or will be), a camera's number or device path, a stream's address,
 * or a video file or still picture. A file that cannot be read is refused. A camera that is missing is no error: it is
 * taken up when it comes. Larger frames are scaled down evenly to `longest_side` pixels. */
Camera *camera_open(const char *source, int longest_side, Error *error);
/* The same for 16-bit grey frames, as CameraRequest describes them. Other frames are refused. */
Camera *camera_open_depth(const char *source, int longest_side, Error *error);
void camera_close(Camera *camera);

/* True if there is a frame newer than the one taken before. A camera gives its newest. A file loops, and gives the
 * frame that is showing `seconds` after its start: with `wait`, exactly that one, however long decoding takes;
 * without, the newest that is decoded and due. `seconds` never goes back. Without `wait` it never blocks.
 * With `wait`, a camera that has started is given time to send its first frame. */
bool camera_take(Camera *camera, double seconds, bool wait, CameraFrame *frame);

bool camera_is_file(const Camera *camera);

/* True, with the cause and the cure, while there is no picture to be had. */
bool camera_trouble(Camera *camera, Error *why);

typedef struct {
    char path[64], name[128];
    char mode[64];     /* as in "MJPEG 640x360 at 30 frames/s", for frames of 640 pixels; empty if there is none */
    char trouble[256]; /* the cause and the cure; empty if the camera can be used */
} CameraInfo;

/* Describes up to `capacity` cameras in the order of their numbers, starting none of them. Returns how many. */
int camera_list(CameraInfo *cameras, int capacity);

/* As camera_open and camera_list, with the device files in `folder` and not in /dev. */
Camera *camera_open_in(const char *folder, const char *source, CameraRequest request, Error *error);
int camera_list_in(const char *folder, CameraInfo *cameras, int capacity);
