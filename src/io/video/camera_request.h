/* What is asked of a camera's frames. */
#pragma once

#include <stdbool.h>

typedef struct {
    int longest_side; /* pixels; larger frames are scaled down evenly */
    /* Accept only 16-bit grey frames, and keep all 16 bits: a pixel's red is the high byte, and its green the low
     * one. */
    bool is_depth;
} CameraRequest;
