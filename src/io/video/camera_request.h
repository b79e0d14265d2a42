/* What is asked of a camera's frames. */
#pragma once

#include <stdbool.h>

typedef struct {
    int longest_side; /* pixels; larger frames are scaled down evenly */
    /* Only 16-bit grey will do, and is kept whole: a pixel's red is the high byte, and its green the low one. */
    bool is_depth;
} CameraRequest;
