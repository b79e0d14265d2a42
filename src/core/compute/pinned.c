#include "core/compute/pinned.h"

#include "core/base/assert.h"

bool pinned_reserve(PinnedBuffer *pinned, Compute *compute, size_t bytes)
{
    static const char what[] = "allocating pinned memory";
    if (compute->failure.status) return false;
    if (pinned->bytes >= bytes) return true;
    pinned_release(pinned, compute);

    /* OpenCL has no call for this. Drivers pin a buffer that is allocated on the host, and it stays mapped. */
    cl_int status;
    pinned->buffer = clCreateBuffer(compute->context, CL_MEM_READ_WRITE | CL_MEM_ALLOC_HOST_PTR, bytes, NULL, &status);
    if (!compute_note(compute, status, what)) return false;
    pinned->memory =
        clEnqueueMapBuffer(compute->queue, pinned->buffer, CL_FALSE, CL_MAP_READ, 0, bytes, 0, NULL, NULL, &status);
    pinned->bytes = pinned->memory ? bytes : 0;
    return compute_note(compute, status, what);
}

void pinned_release(PinnedBuffer *pinned, Compute *compute)
{
    /* The unmapping follows any read in the queue, and keeps the memory alive until then. */
    if (pinned->memory) clEnqueueUnmapMemObject(compute->queue, pinned->buffer, pinned->memory, 0, NULL, NULL);
    if (pinned->buffer) clReleaseMemObject(pinned->buffer);
    *pinned = (PinnedBuffer){0};
}

bool pinned_read(const PinnedBuffer *pinned, Compute *compute, size_t at, cl_mem from, size_t offset, size_t bytes,
                 cl_event *arrival)
{
    if (compute->failure.status) return false;
    ASSERT(bytes > 0 && at + bytes <= pinned->bytes);
    return compute_note(
        compute,
        clEnqueueReadBuffer(compute->queue, from, CL_FALSE, offset, bytes, pinned->memory + at, 0, NULL, arrival),
        "reading from the device");
}
