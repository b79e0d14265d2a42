/* A buffer that kernels write and OpenGL reads. interop.h has its functions. */
#pragma once

#include "core/compute/pinned.h"
#include "render/gl/gl.h"

typedef struct Interop Interop;

/* It only grows. All zeros is a valid start. It must stay at one address from its acquire to the next interop_finish,
 * and holds one content in that time. */
typedef struct SharedBuffer {
    cl_mem buffer; /* for kernels, from shared_buffer_acquire until the next interop_finish */
    GLuint name;   /* for OpenGL, after an interop_finish that followed interop_to_buffer */
    size_t bytes;

    /* The rest is private to this folder. */
    Interop *interop;
    bool is_acquired;
    struct SharedBuffer *next_acquired;
    struct {
        PinnedBuffer pinned;
        GLuint pixel_buffer;
    } sets[2]; /* of the copying transport, which uses them by turns */
    int turn;
} SharedBuffer;
