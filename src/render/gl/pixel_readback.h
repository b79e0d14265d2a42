/* Reads a picture back from OpenGL without waiting for it. Its pixels are taken later, once it has been drawn. */
#pragma once

#include "render/gl/gl.h"

/* All zeros is a valid start. */
typedef struct {
    GLuint buffer;
    Picture picture; /* has pixels only while it is mapped */
} PixelReadback;

/* Queues a copy of the framebuffer that is bound. */
bool pixel_readback_start(PixelReadback *readback, int width, int height, Error *error);
/* Waits for the copy if need be, and gives `picture` its pixels, which may only be read. */
bool pixel_readback_map(PixelReadback *readback, Error *error);
void pixel_readback_unmap(PixelReadback *readback);
void pixel_readback_release(PixelReadback *readback);
