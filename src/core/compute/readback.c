#include "core/compute/readback.h"

#include <stdlib.h>
#include <string.h>

static const char what[] = "reading from the device";

void readback_start(Readback *readback, Compute *compute, cl_mem buffer, size_t bytes)
{
    readback_cancel(readback);
    if (compute->failure.status) return;
    void *copy = malloc(bytes);
    cl_event arrival = NULL;
    const cl_int status = copy
                              ? clEnqueueReadBuffer(compute->queue, buffer, CL_FALSE, 0, bytes, copy, 0, NULL, &arrival)
                              : CL_OUT_OF_HOST_MEMORY;
    if (compute_note(compute, status, what))
        *readback = (Readback){arrival, copy, bytes};
    else
        free(copy);
}

bool readback_finish(Readback *readback, Compute *compute, void *to)
{
    /* The flush submits the later work to the device before the host blocks. */
    const bool has_come = readback->arrival && compute_note(compute, clFlush(compute->queue), what) &&
                          compute_note(compute, clWaitForEvents(1, &readback->arrival), what);
    if (has_come) memcpy(to, readback->copy, readback->bytes);
    readback_cancel(readback);
    return has_come;
}

void readback_cancel(Readback *readback)
{
    if (!readback->arrival) return;
    clWaitForEvents(1, &readback->arrival); /* until then the driver may write to the copy */
    clReleaseEvent(readback->arrival);
    free(readback->copy);
    *readback = (Readback){0};
}
