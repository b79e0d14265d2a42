#include "render/interop/transport.h"

static void allocate(SharedBuffer *shared, Compute *compute, size_t bytes)
{
    shared->buffer = compute_raw_buffer(compute, bytes);
}

static void release(SharedBuffer *shared, Compute *compute)
{
    compute_release(compute, &shared->buffer);
    glDeleteBuffers(1, &shared->name);
}

static const void *bind_texels(const Span *span)
{
    return span->mapped;
}

static void send(Span *span, Compute *compute)
{
    cl_int status;
    span->mapped = clEnqueueMapBuffer(compute->queue, span->shared->buffer, CL_FALSE, CL_MAP_READ, span->offset,
                                      span->bytes, 0, NULL, NULL, &status);
    compute_note(compute, status, "reading from the device");
}

static void fill_buffer(const Span *span)
{
    buffer_stream(GL_COPY_WRITE_BUFFER, &span->shared->name, span->bytes, span->mapped);
}

static void end(Span *span, Compute *compute)
{
    compute_unmap(compute, span->shared->buffer, span->mapped);
}

const Transport mapping_transport = {
    "read in place", 1, allocate, release, bind_texels, .send = send, .fill_buffer = fill_buffer, .end = end};
