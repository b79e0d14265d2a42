/* A picture in host memory. */
#pragma once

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
