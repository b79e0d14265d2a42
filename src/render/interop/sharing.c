/* The memory is OpenGL's. Kernels may use it only between an acquire and a release, and OpenGL only outside them. */
#include <CL/cl_gl.h>

#include "render/interop/transport.h"

static const char what[] = "sharing memory with OpenGL";

static void allocate(SharedBuffer *shared, Compute *compute, size_t bytes)
{
    glGenBuffers(1, &shared->name);
    glBindBuffer(GL_COPY_WRITE_BUFFER, shared->name);
    glBufferData(GL_COPY_WRITE_BUFFER, (GLsizeiptr)bytes, NULL, GL_DYNAMIC_COPY);
    glBindBuffer(GL_COPY_WRITE_BUFFER, 0);
    if (!gl_check(&compute->failure)) return;
    fence_wait(fence_place()); /* a threaded driver may not have made the storage yet */
    cl_int status;
    shared->buffer = clCreateFromGLBuffer(compute->context, CL_MEM_READ_WRITE, shared->name, &status);
    if (compute_note(compute, status, what)) compute->held_bytes += bytes;
}

static void release(SharedBuffer *shared, Compute *compute)
{
    /* OpenCL must let go first. */
    if (shared->buffer) clReleaseMemObject(shared->buffer);
    if (shared->buffer) compute->held_bytes -= shared->bytes;
    glDeleteBuffers(1, &shared->name);
}

static const void *bind_texels(const Span *span)
{
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, span->shared->name);
    return offset_as_pointer(span->offset);
}

static void acquire(SharedBuffer *shared, Compute *compute)
{
    compute_note(compute, clEnqueueAcquireGLObjects(compute->queue, 1, &shared->buffer, 0, NULL, NULL), what);
}

static void hand_over(SharedBuffer *shared, Compute *compute)
{
    compute_note(compute, clEnqueueReleaseGLObjects(compute->queue, 1, &shared->buffer, 0, NULL, NULL), what);
}

const Transport sharing_transport = {"shared with OpenGL",  1, allocate, release, bind_texels, .acquire = acquire,
                                     .hand_over = hand_over};
