/* Sizes for buffers whose contents grow a little in each frame. */
#pragma once

#include <stddef.h>

/* The first size that holds `bytes`, of a series that grows by half, so that a buffer is seldom made anew. */
static inline size_t roomy_size(size_t bytes)
{
    size_t size = 4096;
    while (size < bytes) size += size / 128 * 64;
    return size;
}
