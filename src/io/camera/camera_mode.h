/* Which of a camera's modes to use. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint32_t fourcc; /* V4L2's code for the pixel format */
    bool compressed;
    int width, height;
    double fps; /* 0 if the driver does not say */
} CameraMode;

/* The index of the best mode, or -1 if there are none. The frame rate decides, up to 60 frames/s; then the longest side
 * that is nearest to `longest_side`, larger before smaller; then raw before compressed. */
int camera_mode_choose(const CameraMode *modes, int count, int longest_side);
