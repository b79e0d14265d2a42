/* Hands what kernels have written to OpenGL. A frame uses it in three phases:
 *
 *   1. shared_buffer_acquire, launches, and the interop_to_* and interop_read requests. Nothing waits.
 *   2. interop_finish, which the renderer calls once. It is the frame's only wait for the device.
 *   3. OpenGL draws.
 *
 * transport.h has the ways in which the bytes travel. */
#pragma once

#include "render/interop/shared_buffer.h"

/* How texels lie in a buffer. */
typedef struct {
    GLenum channels, type; /* as glTexSubImage2D takes them */
    int pitch;             /* texels from row to row */
    int rows;              /* rows from slice to slice of a volume; 0 for its height */
    size_t offset;         /* bytes before the first texel */
} TexelLayout;

/* As compute_open, for drawing with the OpenGL context that is current, if any. The two share memory where a check
 * shows that they can, unless UNDINE_SHARING is 0. Close the Compute before the context. */
Compute *interop_open_compute(int device, Error *error);
/* How frames reach OpenGL, in words for users. */
const char *interop_transport_name(const Compute *compute);
/* Whether frames are copied from a GPU. That takes long enough to be worth a frame of latency: queue the next steps
 * between interop_submit and interop_finish. */
bool interop_prefers_overlap(const Compute *compute);

Interop *interop_create(Compute *compute, Error *error);
/* Follows the release of its buffers. */
void interop_destroy(Interop *interop);

/* Lends the buffer to kernels, with room for `bytes`. It keeps its contents from earlier frames, unless it has to grow,
 * which fills it with zeros. */
bool shared_buffer_acquire(SharedBuffer *shared, Interop *interop, size_t bytes, Error *error);
void shared_buffer_release(SharedBuffer *shared);

/* Each request follows the launches that write its bytes, and is carried out by the next interop_finish. Only the bytes
 * that are asked for travel. A texture must have its shape already. */
void interop_to_texture(SharedBuffer *shared, TexelLayout layout, const Texture *texture);
void interop_to_volume(SharedBuffer *shared, TexelLayout layout, GLuint texture, const int size[3]);
/* The OpenGL buffer `shared->name` will hold the first `bytes`, as vertices or indices. */
void interop_to_buffer(SharedBuffer *shared, size_t bytes);
/* Reads a few bytes of an ordinary buffer, such as a count or a bounding box, as they are after the launches so far. */
void interop_read(Interop *interop, cl_mem buffer, size_t offset, size_t bytes, void *to);

/* Sends the bytes on their way, without waiting. No acquire or request may follow until interop_finish. */
void interop_submit(Interop *interop);
/* Submits if need be, and waits for what was submitted. */
void interop_wait(Interop *interop);
/* Waits if need be, and carries out the requests. A pass that then finds that it asked
 * for too little may acquire, request and finish again, at the cost of a second wait. */
bool interop_finish(Interop *interop, Error *error);
/* The same, but drops the requests, whose textures and destinations are about to go. */
void interop_cancel(Interop *interop);

/* Follows OpenGL's draws from shared buffers. Kernels get the buffers back only once those draws have ended. */
void interop_note_use(Interop *interop);
