#include "render/interop/interop.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "render/interop/transport.h"

/* The passes' code sets how many a frame needs: two for each layer, and a few more. */
enum { MAX_REQUESTS = 64, MAX_READS = 16 };

typedef struct {
    Span span;
    GLenum target; /* GL_TEXTURE_2D, GL_TEXTURE_3D or GL_ARRAY_BUFFER */
    GLuint texture;
    int size[3];
    TexelLayout layout;
} Request;

typedef struct {
    PinnedBuffer pinned; /* is kept from frame to frame */
    void *to;
    size_t bytes;
} SmallRead;

struct Interop {
    Compute *compute;
    const Transport *transport;
    SharedBuffer *acquired; /* a list */
    Request requests[MAX_REQUESTS];
    SmallRead reads[MAX_READS];
    int request_count, read_count;
    bool is_submitted;
    cl_event arrival; /* follows all that was submitted */
    GLsync last_use;  /* follows all of OpenGL's work on shared memory */
};

static const Transport *transport_for(const Compute *compute)
{
    return compute->shares_with_gl ? &sharing_transport : compute->lanes > 1 ? &mapping_transport : &copying_transport;
}

const char *interop_transport_name(const Compute *compute)
{
    return transport_for(compute)->name;
}

bool interop_prefers_overlap(const Compute *compute)
{
    return transport_for(compute) == &copying_transport && compute->device.is_gpu;
}

Interop *interop_create(Compute *compute, Error *error)
{
    Interop *interop = calloc(1, sizeof *interop);
    if (!interop) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    interop->compute = compute;
    interop->transport = transport_for(compute);
    return interop;
}

void interop_destroy(Interop *interop)
{
    if (!interop) return;
    ASSERT(!interop->acquired);
    for (int i = 0; i < MAX_READS; i++) pinned_release(&interop->reads[i].pinned, interop->compute);
    glDeleteSync(interop->last_use);
    free(interop);
}

void interop_note_use(Interop *interop)
{
    if (interop->transport != &sharing_transport) return;
    glDeleteSync(interop->last_use);
    interop->last_use = fence_place();
}

/* The fence was placed before the last swap, so it is long past, and this does not wait for the screen. */
static void wait_for_opengl(Interop *interop)
{
    if (!interop->last_use) return;
    clFlush(interop->compute->queue);
    fence_wait(interop->last_use);
    interop->last_use = NULL;
}

void shared_buffer_release(SharedBuffer *shared)
{
    ASSERT(!shared->is_acquired);
    if (shared->interop) shared->interop->transport->release(shared, shared->interop->compute);
    *shared = (SharedBuffer){0};
}

bool shared_buffer_acquire(SharedBuffer *shared, Interop *interop, size_t bytes, Error *error)
{
    ASSERT(!interop->is_submitted && bytes > 0);
    Compute *compute = interop->compute;
    const bool grows = shared->bytes < bytes;
    if (!compute_check(compute, error)) return false;
    if (shared->is_acquired && !grows) return true;
    wait_for_opengl(interop);
    if (grows) {
        shared_buffer_release(shared);
        bytes = (bytes + 3) / 4 * 4;
        if (!compute_fits(compute, (double)bytes * interop->transport->copies, (double)bytes, "drawing", error))
            return false;
        *shared = (SharedBuffer){.bytes = bytes, .interop = interop};
        interop->transport->allocate(shared, compute, bytes);
        if (!compute_check(compute, error)) return false;
    }
    if (interop->transport->acquire) interop->transport->acquire(shared, compute);
    shared->is_acquired = true;
    shared->next_acquired = interop->acquired;
    interop->acquired = shared;
    if (grows) compute_clear(compute, shared->buffer);
    return compute_check(compute, error);
}

static void add_request(Request request)
{
    const Span *span = &request.span;
    Interop *interop = span->shared->interop;
    ASSERT(span->shared->is_acquired && !interop->is_submitted);
    ASSERT(span->offset + span->bytes <= span->shared->bytes && interop->request_count < MAX_REQUESTS);
    if (span->bytes > 0) interop->requests[interop->request_count++] = request;
}

static size_t texel_bytes(TexelLayout layout)
{
    const size_t channels = layout.channels == GL_RED   ? 1
                            : layout.channels == GL_RG  ? 2
                            : layout.channels == GL_RGB ? 3
                                                        : 4;
    switch (layout.type) {
    case GL_BYTE:
    case GL_UNSIGNED_BYTE: return channels;
    case GL_SHORT:
    case GL_UNSIGNED_SHORT:
    case GL_HALF_FLOAT: return 2 * channels;
    default: ASSERT(layout.type == GL_FLOAT); return 4 * channels;
    }
}

static void request_texels(SharedBuffer *shared, TexelLayout layout, GLenum target, GLuint texture, const int size[3])
{
    if (layout.rows == 0) layout.rows = size[1];
    ASSERT(texture && layout.pitch >= size[0] && layout.rows >= size[1]);
    const size_t last_row = (size_t)(size[2] - 1) * layout.rows + size[1] - 1;
    const Span span = {shared, layout.offset, (last_row * layout.pitch + size[0]) * texel_bytes(layout), NULL};
    add_request((Request){span, target, texture, {size[0], size[1], size[2]}, layout});
}

void interop_to_texture(SharedBuffer *shared, TexelLayout layout, const Texture *texture)
{
    request_texels(shared, layout, GL_TEXTURE_2D, texture->name, (const int[]){texture->width, texture->height, 1});
}

void interop_to_volume(SharedBuffer *shared, TexelLayout layout, GLuint texture, const int size[3])
{
    request_texels(shared, layout, GL_TEXTURE_3D, texture, size);
}

void interop_to_buffer(SharedBuffer *shared, size_t bytes)
{
    add_request((Request){.span = {shared, 0, bytes, NULL}, .target = GL_ARRAY_BUFFER});
}

void interop_read(Interop *interop, cl_mem buffer, size_t offset, size_t bytes, void *to)
{
    ASSERT(!interop->is_submitted && interop->read_count < MAX_READS);
    SmallRead *read = &interop->reads[interop->read_count];
    if (bytes == 0 || !pinned_reserve(&read->pinned, interop->compute, bytes) ||
        !pinned_read(&read->pinned, interop->compute, 0, buffer, offset, bytes, NULL))
        return;
    read->to = to;
    read->bytes = bytes;
    interop->read_count++;
}

void interop_submit(Interop *interop)
{
    if (interop->is_submitted || (!interop->acquired && interop->read_count == 0)) return;
    Compute *compute = interop->compute;
    const Transport *transport = interop->transport;
    interop->is_submitted = true;
    for (int i = 0; transport->send && i < interop->request_count; i++)
        transport->send(&interop->requests[i].span, compute);
    for (SharedBuffer *shared = interop->acquired; transport->hand_over && shared; shared = shared->next_acquired)
        transport->hand_over(shared, compute);
    compute_note(compute, clEnqueueMarkerWithWaitList(compute->queue, 0, NULL, &interop->arrival), "drawing");
    clFlush(compute->queue);
}

static void upload_texels(const Request *request, const void *texels)
{
    const TexelLayout layout = request->layout;
    const int *size = request->size;
    glBindTexture(request->target, request->texture);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, layout.pitch);
    glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, layout.rows);
    if (request->target == GL_TEXTURE_2D)
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, size[0], size[1], layout.channels, layout.type, texels);
    else
        glTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, size[0], size[1], size[2], layout.channels, layout.type, texels);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, 0);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
}

static void deliver(Interop *interop)
{
    const Transport *transport = interop->transport;
    for (const Request *request = interop->requests; request < interop->requests + interop->request_count; request++) {
        if (request->target != GL_ARRAY_BUFFER)
            upload_texels(request, transport->bind_texels(&request->span));
        else if (transport->fill_buffer)
            transport->fill_buffer(&request->span);
    }
    for (int i = 0; i < interop->read_count; i++)
        memcpy(interop->reads[i].to, interop->reads[i].pinned.memory, interop->reads[i].bytes);
    interop_note_use(interop);
}

void interop_wait(Interop *interop)
{
    interop_submit(interop);
    if (!interop->arrival) return;
    compute_wait_for(interop->compute, interop->arrival, "drawing");
    clReleaseEvent(interop->arrival);
    interop->arrival = NULL;
}

static void end_frame(Interop *interop, bool delivers)
{
    Compute *compute = interop->compute;
    interop_wait(interop);
    if (delivers && !compute->failure.status) deliver(interop);
    for (int i = 0; interop->transport->end && i < interop->request_count; i++)
        interop->transport->end(&interop->requests[i].span, compute);
    for (; interop->acquired; interop->acquired = interop->acquired->next_acquired)
        interop->acquired->is_acquired = false;
    interop->request_count = interop->read_count = 0;
    interop->is_submitted = false;
}

bool interop_finish(Interop *interop, Error *error)
{
    end_frame(interop, true);
    return compute_check(interop->compute, error) && gl_check(error);
}

void interop_cancel(Interop *interop)
{
    end_frame(interop, false);
}
