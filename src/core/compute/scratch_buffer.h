/* A device buffer that is used again and again, at sizes that vary. */
#pragma once

#include "core/compute/compute.h"

/* All zeros is a valid start. */
typedef struct {
    cl_mem buffer;
    size_t bytes;
} ScratchBuffer;

static inline void scratch_buffer_release(ScratchBuffer *scratch, Compute *compute)
{
    compute_release(compute, &scratch->buffer);
    scratch->bytes = 0;
}

/* Returns a buffer of at least `bytes`. One that has to grow loses its contents. */
static inline cl_mem scratch_buffer_reserve(ScratchBuffer *scratch, Compute *compute, size_t bytes)
{
    if (scratch->buffer && bytes <= scratch->bytes) return scratch->buffer;
    compute_release(compute, &scratch->buffer);
    scratch->bytes = (bytes + bytes / 4) / 64 * 64 + 64;
    return scratch->buffer = compute_raw_buffer(compute, scratch->bytes);
}

static inline cl_mem scratch_buffer_write(ScratchBuffer *scratch, Compute *compute, size_t bytes, const void *from)
{
    compute_write(compute, scratch_buffer_reserve(scratch, compute, bytes), 0, bytes, from);
    return scratch->buffer;
}
