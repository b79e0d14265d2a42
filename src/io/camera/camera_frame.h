/* One frame of a camera, or of a video that stands in for one. */
#pragma once

#include "core/base/picture.h"

typedef struct {
    Picture picture; /* upright, with square pixels; valid until the next camera_take */
    double interval; /* seconds of the source's time since the frame taken before; 0 after a start, loop or loss */
} CameraFrame;
