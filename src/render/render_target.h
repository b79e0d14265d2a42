/* Where a finished picture goes: a texture, or the window. */
#pragma once

#include "render/gl/gl.h"

/* A texture is drawn upside down, since it is read back bottom row first. */
typedef struct {
    Texture *texture; /* NULL for the window */
    int width, height;
    bool transparent; /* the background is left out, and the picture has straight alpha */
} RenderTarget;

/* Gives a texture the target's size, in RGBA8, and binds it or the window for drawing. */
static inline bool render_target_bind(RenderTarget target, Error *error)
{
    if (target.texture && !texture_shape(target.texture, target.width, target.height, GL_RGBA8, error)) return false;
    if (target.texture)
        texture_draw_into(target.texture);
    else
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, target.width, target.height);
    return true;
}
