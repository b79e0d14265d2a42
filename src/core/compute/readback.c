#include "core/compute/readback.h"

#include <string.h>

#include "core/base/assert.h"

static const char what[] = "reading from the device";

void readback_start(Readback *readback, Compute *compute, cl_mem buffer, size_t bytes)
{
    ASSERT(!readback->compute || readback->compute == compute);
    readback_discard(readback);
    if (bytes == 0) return;
    readback->compute = compute;
    /* The queue is in order, so an earlier read into the same memory ends before this one begins. */
    const size_t room = bytes > readback->pinned.bytes ? bytes + bytes / 2 : bytes;
    if (!pinned_reserve(&readback->pinned, compute, room) ||
        !pinned_read(&readback->pinned, compute, 0, buffer, 0, bytes, &readback->arrival))
        return;
    readback->bytes = bytes;
    clFlush(compute->queue); /* else a driver may hold the read back, and submit it in one batch with later work */
}

const void *readback_peek(Readback *readback)
{
    if (!readback_is_pending(readback)) return NULL;
    if (readback->arrival) {
        cl_int state = CL_QUEUED;
        clGetEventInfo(readback->arrival, CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof state, &state, NULL);
        if (state != CL_COMPLETE) compute_wait_for(readback->compute, readback->arrival, what);
        clReleaseEvent(readback->arrival);
        readback->arrival = NULL;
    }
    return readback->compute->failure.status ? NULL : readback->pinned.memory;
}

bool readback_finish(Readback *readback, Compute *compute, void *to)
{
    ASSERT(!readback->compute || readback->compute == compute);
    const void *bytes = readback_peek(readback);
    if (bytes) memcpy(to, bytes, readback->bytes);
    readback_discard(readback);
    return bytes != NULL;
}

void readback_discard(Readback *readback)
{
    if (readback->arrival) clReleaseEvent(readback->arrival);
    readback->arrival = NULL;
    readback->bytes = 0;
}

void readback_cancel(Readback *readback)
{
    readback_discard(readback);
    pinned_release(&readback->pinned, readback->compute);
    *readback = (Readback){0};
}
