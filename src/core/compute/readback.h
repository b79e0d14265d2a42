/* An asynchronous read from the device, into pinned memory that is kept from one read to the next. The host queues
 * more work before it takes the result, so the device never idles. */
#pragma once

#include "core/compute/pinned.h"

/* A struct of zeros has no read pending. End its life with readback_cancel. */
typedef struct {
    Compute *compute;
    PinnedBuffer pinned;
    cl_event arrival; /* NULL once the host has seen the read end */
    size_t bytes;     /* of the pending read, or 0 */
} Readback;

/* Queues a read of the buffer's first `bytes`, behind all earlier work. It replaces a read that is still pending, and
 * does not wait. */
void readback_start(Readback *readback, Compute *compute, cl_mem buffer, size_t bytes);

static inline bool readback_is_pending(const Readback *readback)
{
    return readback->bytes > 0;
}

/* Waits for this read only, and leaves it pending. The bytes last until the next start or cancel. Returns NULL if no
 * read is pending or the read has failed. */
const void *readback_peek(Readback *readback);
/* Waits likewise, and ends the read. Returns false, and leaves `to` untouched, where readback_peek returns NULL. */
bool readback_finish(Readback *readback, Compute *compute, void *to);

/* Both forget a pending read without waiting. readback_cancel also frees the pinned memory, which is slow to get. */
void readback_discard(Readback *readback);
void readback_cancel(Readback *readback);
