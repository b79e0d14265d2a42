/* Reads a picture as linear light, with its full range: Radiance .hdr, OpenEXR, or any ordinary picture. */
#pragma once

#include "core/base/error.h"

enum { PANORAMA_LONGEST_SIDE = 4096 }; /* pixels; a larger picture is averaged down */

typedef struct {
    int width, height;
    float (*rgb)[3]; /* top row first; all finite, and none negative */
    long mended;     /* how many of the file's values were not */
} Panorama;

/* The caller frees `rgb`. */
bool panorama_read(const char *path, Panorama *panorama, Error *error);
