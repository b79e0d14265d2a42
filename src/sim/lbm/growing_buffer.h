/* A device buffer that is used again and again, at sizes that vary. */
#pragma once

#include "core/compute/compute.h"

/* All zeros is a valid start. */
typedef struct {
    cl_mem buffer;
    size_t bytes;
} GrowingBuffer;

static inline void growing_buffer_release(GrowingBuffer *growing, Compute *compute)
{
    compute_release(compute, &growing->buffer);
    growing->bytes = 0;
}

/* Returns a buffer of at least `bytes`. One that has to grow loses its contents. */
static inline cl_mem growing_buffer_reserve(GrowingBuffer *growing, Compute *compute, size_t bytes)
{
    if (growing->buffer && bytes <= growing->bytes) return growing->buffer;
    compute_release(compute, &growing->buffer);
    growing->bytes = (bytes + bytes / 4) / 64 * 64 + 64;
    return growing->buffer = compute_raw_buffer(compute, growing->bytes);
}

static inline cl_mem growing_buffer_write(GrowingBuffer *growing, Compute *compute, size_t bytes, const void *from)
{
    compute_write(compute, growing_buffer_reserve(growing, compute, bytes), 0, bytes, from);
    return growing->buffer;
}
