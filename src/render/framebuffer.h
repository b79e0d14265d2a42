/* A colour texture with a depth buffer, for the 3D passes to draw into. */
#pragma once

#include "render/fxaa.h"
#include "render/render_target.h"

/* How whole pictures are copied and smoothed. In software OpenGL, host memory and a kernel are much quicker than a blit
 * and a shader. */
typedef enum { ROUTE_BY_DRIVER, ROUTE_IN_OPENGL, ROUTE_THROUGH_MEMORY } PixelRoute;

/* All zeros is a valid start. */
typedef struct {
    Texture colour;
    GLuint depths;
    PixelRoute route;
    Picture saved_pixels;
    Texture saved, aliased;
    Fxaa fxaa;
} Framebuffer;

/* Binds it for drawing, and clears its depths. */
bool framebuffer_begin(Framebuffer *framebuffer, int width, int height, GLenum format, Error *error);

/* The rest is for an RGBA8 framebuffer that is bound. */
bool framebuffer_save(Framebuffer *framebuffer, Error *error);
void framebuffer_restore(Framebuffer *framebuffer);
/* Applies FXAA in place. */
bool framebuffer_antialias(Framebuffer *framebuffer, Compute *compute, Error *error);
/* Copies the pixels to a target of the same size, through FXAA if asked, and leaves the target bound. */
bool framebuffer_present(Framebuffer *framebuffer, Compute *compute, RenderTarget target, bool with_fxaa, Error *error);

void framebuffer_release(Framebuffer *framebuffer);
