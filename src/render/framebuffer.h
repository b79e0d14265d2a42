/* A colour texture with a depth buffer, for the 3D passes to draw into. */
#pragma once

#include "render/render_target.h"

/* All zeros is a valid start. */
typedef struct {
    Texture colour;
    GLuint depths;
    Picture saved, aliased, smooth; /* host copies */
} Framebuffer;

/* Binds it for drawing, and clears its depths. */
bool framebuffer_begin(Framebuffer *framebuffer, int width, int height, GLenum format, Error *error);

/* The rest is for an RGBA8 framebuffer that is bound. Its pixels pass through host memory, which in software OpenGL is
 * much quicker than a blit. */
bool framebuffer_save(Framebuffer *framebuffer, Error *error);
void framebuffer_restore(Framebuffer *framebuffer);
/* Applies FXAA in place. */
bool framebuffer_antialias(Framebuffer *framebuffer, Error *error);
/* Copies the pixels to a target of the same size, through FXAA if asked, and leaves the target bound. */
bool framebuffer_present(Framebuffer *framebuffer, RenderTarget target, bool with_fxaa, Error *error);

void framebuffer_release(Framebuffer *framebuffer);
