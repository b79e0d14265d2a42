/* An asynchronous read from the device. The host queues more work before it takes the result, so the device never
 * idles. */
#pragma once

#include "core/compute/compute.h"

/* A struct of zeros has no read pending. */
typedef struct {
    cl_event arrival;
    void *copy;
    size_t bytes;
} Readback;

/* Queues a read of the buffer's first `bytes`, behind all earlier work. It replaces a read that is still pending. */
void readback_start(Readback *readback, Compute *compute, cl_mem buffer, size_t bytes);
/* Waits for this read only. Returns false, and leaves `to` untouched, if no read is pending or the read has failed. */
bool readback_finish(Readback *readback, Compute *compute, void *to);
void readback_cancel(Readback *readback);
