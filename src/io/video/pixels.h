/* Helpers for pictures that own their pixels. Threads hand such pictures over by swapping them. */
#pragma once

#include <stdlib.h>
#include <string.h>

#include "core/base/error.h"
#include "core/base/picture.h"

/* Gives a zeroed or allocated picture this size. Its content is undefined afterwards. */
static inline bool pixels_resize(Picture *picture, int width, int height, Error *error)
{
    if (picture->rgba && picture->width == width && picture->height == height) return true;
    free(picture->rgba);
    *picture = (Picture){width, height, NULL};
    picture->rgba = malloc(picture_bytes(picture));
    return picture->rgba || OUT_OF_MEMORY(error);
}

static inline bool pixels_copy(Picture *to, const Picture *from, Error *error)
{
    if (!pixels_resize(to, from->width, from->height, error)) return false;
    memcpy(to->rgba, from->rgba, picture_bytes(from));
    return true;
}

static inline void pixels_swap(Picture *first, Picture *second)
{
    const Picture held = *first;
    *first = *second;
    *second = held;
}
