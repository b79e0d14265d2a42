/* A way in which the bytes of a SharedBuffer reach OpenGL. */
#pragma once

#include "core/compute/pinned.h"
#include "render/interop/shared_buffer.h"

/* Bytes of a buffer that OpenGL has asked for. */
typedef struct {
    SharedBuffer *shared;
    size_t offset, bytes;
    const void *mapped; /* the transport's own */
} Span;

/* A frame calls these in their order here. Failures are noted in the Compute. From `acquire` on, they may be NULL. */
typedef struct {
    const char *name;
    int copies; /* of each buffer that the device holds */
    /* Sets `buffer`, with any contents. */
    void (*allocate)(SharedBuffer *shared, Compute *compute, size_t bytes);
    void (*release)(SharedBuffer *shared, Compute *compute);
    /* After the wait, binds a pixel buffer or none, and gives the pointer that glTexSubImage takes for the span. */
    const void *(*bind_texels)(const Span *span);

    void (*acquire)(SharedBuffer *shared, Compute *compute);
    /* These two queue the bytes' journey: each span, and then each buffer. */
    void (*send)(Span *span, Compute *compute);
    void (*hand_over)(SharedBuffer *shared, Compute *compute);
    /* After the wait, puts the span into the OpenGL buffer `name`. */
    void (*fill_buffer)(const Span *span);
    void (*end)(Span *span, Compute *compute);
} Transport;

/* OpenCL and OpenGL use the same memory, by cl_khr_gl_sharing. */
extern const Transport sharing_transport;
/* From a GPU into pinned memory, and from there into a pixel buffer. */
extern const Transport copying_transport;
/* A CPU's buffers are in host memory already, so OpenGL reads them in place. */
extern const Transport mapping_transport;

/* With a buffer bound, OpenGL takes an offset in place of a pointer. */
static inline const void *offset_as_pointer(size_t offset)
{
    return (const void *)offset; // NOLINT(performance-no-int-to-ptr)
}
