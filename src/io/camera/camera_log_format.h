/* A camera log is FFVHuff in Matroska, which is lossless and several times as fast as FFV1. The codec takes the
 * frame size from the container, which stores only one. So each frame carries its own size in a Matroska block
 * addition. */
#pragma once

#include <libavutil/pixfmt.h>
#include <stdint.h>

#define CAMERA_LOG_LAYOUT AV_PIX_FMT_BGRA

/* The block addition as FFmpeg passes it, in big-endian numbers: an identifier of 8 bytes, then two sides of 4. */
enum {
    CAMERA_LOG_NOTE_ID = 1,
    CAMERA_LOG_NOTE_WIDTH_AT = 8,
    CAMERA_LOG_NOTE_HEIGHT_AT = 12,
    CAMERA_LOG_NOTE_BYTES = 16
};

/* Copies RGBA to BGRA, or back. Strides are in bytes. */
static inline void camera_log_copy_pixels(const uint8_t *from, int from_stride, uint8_t *to, int to_stride, int width,
                                          int height)
{
    for (int y = 0; y < height; y++, from += from_stride, to += to_stride)
        for (int i = 0; i < width * 4; i += 4) {
            to[i] = from[i + 2];
            to[i + 1] = from[i + 1];
            to[i + 2] = from[i];
            to[i + 3] = from[i + 3];
        }
}
