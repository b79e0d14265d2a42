/* Two sets of buffers take turns, so that filling one never waits for OpenGL to finish with the other. */
#include "core/base/numbers.h"
#include "render/interop/transport.h"

enum { SETS = COUNT_OF((SharedBuffer){0}.sets) };

static void allocate(SharedBuffer *shared, Compute *compute, size_t bytes)
{
    shared->buffer = compute_raw_buffer(compute, bytes);
    compute->held_bytes += SETS * bytes; /* the pixel buffers */
    for (int i = 0; i < SETS; i++) {
        pinned_reserve(&shared->sets[i].pinned, compute, bytes);
        glGenBuffers(1, &shared->sets[i].pixel_buffer);
        glBindBuffer(GL_COPY_WRITE_BUFFER, shared->sets[i].pixel_buffer);
        glBufferData(GL_COPY_WRITE_BUFFER, (GLsizeiptr)bytes, NULL, GL_STREAM_DRAW);
    }
    glBindBuffer(GL_COPY_WRITE_BUFFER, 0);
    if (!compute->failure.status) gl_check(&compute->failure);
}

static void release(SharedBuffer *shared, Compute *compute)
{
    compute_release(compute, &shared->buffer);
    compute->held_bytes -= SETS * shared->bytes;
    for (int i = 0; i < SETS; i++) {
        pinned_release(&shared->sets[i].pinned, compute);
        glDeleteBuffers(1, &shared->sets[i].pixel_buffer);
    }
}

static void upload(const Span *span, GLenum target)
{
    const SharedBuffer *shared = span->shared;
    glBindBuffer(target, shared->sets[shared->turn].pixel_buffer);
    glBufferSubData(target, (GLintptr)span->offset, (GLsizeiptr)span->bytes,
                    shared->sets[shared->turn].pinned.memory + span->offset);
}

static const void *bind_texels(const Span *span)
{
    upload(span, GL_PIXEL_UNPACK_BUFFER);
    return offset_as_pointer(span->offset);
}

static void acquire(SharedBuffer *shared, Compute *compute)
{
    (void)compute;
    shared->turn = !shared->turn;
}

static void send(Span *span, Compute *compute)
{
    const SharedBuffer *shared = span->shared;
    pinned_read(&shared->sets[shared->turn].pinned, compute, span->offset, shared->buffer, span->offset, span->bytes,
                NULL);
}

static void fill_buffer(const Span *span)
{
    upload(span, GL_COPY_WRITE_BUFFER);
    span->shared->name = span->shared->sets[span->shared->turn].pixel_buffer;
}

const Transport copying_transport = {
    "copied through pinned memory", 1 + SETS, allocate, release, bind_texels, .acquire = acquire, .send = send,
    .fill_buffer = fill_buffer};
