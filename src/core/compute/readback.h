/* A read that the host orders now and takes later, so that the device has more work queued by then and never idles. */
#pragma once

#include "core/compute/compute.h"

/* All zeros is one that has not been ordered. */
typedef struct {
    cl_event arrival;
    void *copy;
    size_t bytes;
} Readback;

/* Of the buffer's first `bytes`, as they are after all that is queued. An earlier order is dropped. */
void readback_order(Readback *readback, Compute *compute, cl_mem buffer, size_t bytes);
/* Waits for that read alone. False, and `to` is untouched, if none was ordered or it has failed. */
bool readback_take(Readback *readback, Compute *compute, void *to);
void readback_drop(Readback *readback);
