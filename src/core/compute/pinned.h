/* Page-locked host memory, which a GPU writes by DMA. A read into ordinary memory may block, even if it asks not to. */
#pragma once

#include "core/compute/compute.h"

/* All zeros is a valid start. */
typedef struct {
    cl_mem buffer;
    char *memory; /* for clEnqueueReadBuffer; the host may look at it once that read has ended */
    size_t bytes;
} PinnedBuffer;

/* A buffer that has to grow loses its contents. Neither call waits, and both are safe while a read is under way. */
bool pinned_reserve(PinnedBuffer *pinned, Compute *compute, size_t bytes);
void pinned_release(PinnedBuffer *pinned, Compute *compute);
/* Queues a read of `bytes` from `offset`, to the offset `at` of the pinned memory. `arrival` may be NULL. */
bool pinned_read(const PinnedBuffer *pinned, Compute *compute, size_t at, cl_mem from, size_t offset, size_t bytes,
                 cl_event *arrival);
