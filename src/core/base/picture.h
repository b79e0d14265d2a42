/* A picture in host memory. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    int width, height;
    uint8_t *rgba; /* sRGB with straight alpha, top row first, no padding */
} Picture;

static inline size_t picture_bytes(const Picture *picture)
{
    return (size_t)picture->width * (size_t)picture->height * 4;
}

/* Whether the picture has transparent parts, judged by every 61st pixel. */
static inline bool picture_has_alpha(const Picture *picture)
{
    for (size_t at = 3; at < picture_bytes(picture); at += 4 * (size_t)61)
        if (picture->rgba[at] < 128) return true;
    return false;
}
