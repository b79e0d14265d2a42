#include "render/framebuffer.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "render/fxaa.h"

bool framebuffer_begin(Framebuffer *framebuffer, int width, int height, GLenum format, Error *error)
{
    const bool same_size = framebuffer->colour.width == width && framebuffer->colour.height == height;
    if (!texture_shape(&framebuffer->colour, width, height, format, error)) return false;
    texture_draw_into(&framebuffer->colour);
    if (!same_size) {
        if (!framebuffer->depths) glGenRenderbuffers(1, &framebuffer->depths);
        glBindRenderbuffer(GL_RENDERBUFFER, framebuffer->depths);
        glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT32F, width, height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, framebuffer->depths);
    }
    glClear(GL_DEPTH_BUFFER_BIT);
    return true;
}

static bool shape_picture(Picture *picture, int width, int height)
{
    if (picture->rgba && picture->width == width && picture->height == height) return true;
    free(picture->rgba);
    *picture = (Picture){width, height, NULL};
    picture->rgba = malloc(picture_bytes(picture));
    return picture->rgba != NULL;
}

static bool read_pixels(const Framebuffer *framebuffer, Picture *to, Error *error)
{
    ASSERT(framebuffer->colour.format == GL_RGBA8);
    if (!shape_picture(to, framebuffer->colour.width, framebuffer->colour.height)) return OUT_OF_MEMORY(error);
    glReadPixels(0, 0, to->width, to->height, GL_RGBA, GL_UNSIGNED_BYTE, to->rgba);
    return true;
}

bool framebuffer_save(Framebuffer *framebuffer, Error *error)
{
    return read_pixels(framebuffer, &framebuffer->saved, error);
}

void framebuffer_restore(Framebuffer *framebuffer)
{
    ASSERT(framebuffer->saved.width == framebuffer->colour.width &&
           framebuffer->saved.height == framebuffer->colour.height);
    texture_upload(&framebuffer->colour, GL_RGBA, GL_UNSIGNED_BYTE, framebuffer->saved.width, framebuffer->saved.rgba);
}

static bool apply_fxaa(Framebuffer *framebuffer, const Texture *to, Error *error)
{
    if (!read_pixels(framebuffer, &framebuffer->aliased, error)) return false;
    if (!shape_picture(&framebuffer->smooth, to->width, to->height)) return OUT_OF_MEMORY(error);
    fxaa_apply(&framebuffer->smooth, &framebuffer->aliased);
    texture_upload(to, GL_RGBA, GL_UNSIGNED_BYTE, to->width, framebuffer->smooth.rgba);
    return true;
}

bool framebuffer_antialias(Framebuffer *framebuffer, Error *error)
{
    return apply_fxaa(framebuffer, &framebuffer->colour, error);
}

bool framebuffer_present(Framebuffer *framebuffer, RenderTarget target, bool with_fxaa, Error *error)
{
    const int width = target.width, height = target.height;
    ASSERT(framebuffer->colour.width == width && framebuffer->colour.height == height);
    if (!render_target_bind(target, error)) return false;
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer->colour.framebuffer);
    const Texture *smoothed = target.texture ? target.texture : &framebuffer->colour;
    if (with_fxaa && !apply_fxaa(framebuffer, smoothed, error)) return false;
    if (!with_fxaa || !target.texture)
        glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    return render_target_bind(target, error);
}

void framebuffer_release(Framebuffer *framebuffer)
{
    texture_release(&framebuffer->colour);
    glDeleteRenderbuffers(1, &framebuffer->depths);
    free(framebuffer->saved.rgba);
    free(framebuffer->aliased.rgba);
    free(framebuffer->smooth.rgba);
    *framebuffer = (Framebuffer){0};
}
