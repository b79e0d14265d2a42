/* Hands what kernels have written to OpenGL. A frame uses it in three phases:
 *
 *   1. shared_buffer_acquire, launches, and the interop_to_* and interop_read requests. Nothing waits.
 *   2. interop_finish, which the renderer calls once. It is the frame's only wait for the device.
 *   3. OpenGL draws.
 *
 * transport.h has the ways in which the bytes travel. */
#pragma once

#include "render/gl/gl.h"

typedef struct Interop Interop;
typedef struct TransportState TransportState;

/* A buffer that kernels write and OpenGL reads. It only grows. All zeros is a valid start. It must stay at one address
 * from its acquire to the next interop_finish, and holds one content in that time. */
typedef struct {
    cl_mem buffer; /* for kernels, from shared_buffer_acquire until the next interop_finish */
    GLuint name;   /* for OpenGL, after an interop_finish that followed interop_to_buffer */
    size_t bytes;
    Interop *interop;
    TransportState *state;
} SharedBuffer;

/* How texels lie in a buffer. */
typedef struct {
    GLenum channels, type; /* as glTexSubImage2D takes them */
    int pitch;             /* texels from row to row */
    int rows;              /* rows from slice to slice of a volume; 0 for its height */
    size_t offset;         /* bytes before the first texel */
} TexelLayout;

Interop *interop_create(Compute *compute, Error *error);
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

/* Waits for the device, and carries out the requests. A pass that then finds that it asked for too little may acquire,
 * request and finish again, at the cost of a second wait. */
bool interop_finish(Interop *interop, Error *error);
