#include "render/framebuffer.h"

#include <stdlib.h>

#include "core/base/assert.h"

bool framebuffer_begin(Framebuffer *framebuffer, int width, int height, GLenum format, Error *error)
{
    if (framebuffer->route == ROUTE_BY_DRIVER)
        framebuffer->route = context_is_software() ? ROUTE_THROUGH_MEMORY : ROUTE_IN_OPENGL;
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

/* Into the framebuffer that is bound for drawing. */
static void blit(const Texture *from)
{
    glBindFramebuffer(GL_READ_FRAMEBUFFER, from->framebuffer);
    glBlitFramebuffer(0, 0, from->width, from->height, 0, 0, from->width, from->height, GL_COLOR_BUFFER_BIT,
                      GL_NEAREST);
}

static bool copy_colour(Framebuffer *framebuffer, Texture *to, Error *error)
{
    if (!texture_shape(to, framebuffer->colour.width, framebuffer->colour.height, GL_RGBA8, error)) return false;
    texture_draw_into(to);
    blit(&framebuffer->colour);
    texture_draw_into(&framebuffer->colour);
    return true;
}

bool framebuffer_save(Framebuffer *framebuffer, Error *error)
{
    ASSERT(framebuffer->colour.format == GL_RGBA8);
    if (framebuffer->route == ROUTE_IN_OPENGL) return copy_colour(framebuffer, &framebuffer->saved, error);
    Picture *to = &framebuffer->saved_pixels;
    if (!shape_picture(to, framebuffer->colour.width, framebuffer->colour.height)) return OUT_OF_MEMORY(error);
    glReadPixels(0, 0, to->width, to->height, GL_RGBA, GL_UNSIGNED_BYTE, to->rgba);
    return true;
}

void framebuffer_restore(Framebuffer *framebuffer)
{
    Texture *colour = &framebuffer->colour;
    if (framebuffer->route == ROUTE_IN_OPENGL) {
        ASSERT(framebuffer->saved.width == colour->width && framebuffer->saved.height == colour->height);
        blit(&framebuffer->saved);
        texture_draw_into(colour);
    } else {
        const Picture *saved = &framebuffer->saved_pixels;
        ASSERT(saved->width == colour->width && saved->height == colour->height);
        texture_upload(colour, GL_RGBA, GL_UNSIGNED_BYTE, saved->width, saved->rgba);
    }
}

bool framebuffer_antialias(Framebuffer *framebuffer, Compute *compute, Error *error)
{
    ASSERT(framebuffer->colour.format == GL_RGBA8);
    if (framebuffer->route == ROUTE_THROUGH_MEMORY)
        return fxaa_compute(&framebuffer->fxaa, compute, &framebuffer->colour, error);
    return copy_colour(framebuffer, &framebuffer->aliased, error) &&
           fxaa_draw(&framebuffer->fxaa, &framebuffer->aliased, error);
}

bool framebuffer_present(Framebuffer *framebuffer, Compute *compute, RenderTarget target, bool with_fxaa, Error *error)
{
    const Texture *colour = &framebuffer->colour;
    ASSERT(colour->width == target.width && colour->height == target.height && colour->format == GL_RGBA8);
    if (!render_target_bind(target, error)) return false;
    if (with_fxaa && framebuffer->route == ROUTE_IN_OPENGL) return fxaa_draw(&framebuffer->fxaa, colour, error);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, colour->framebuffer);
    if (with_fxaa && !fxaa_compute(&framebuffer->fxaa, compute, target.texture ? target.texture : colour, error))
        return false;
    if (!with_fxaa || !target.texture) blit(colour);
    return render_target_bind(target, error);
}

void framebuffer_release(Framebuffer *framebuffer)
{
    texture_release(&framebuffer->colour);
    texture_release(&framebuffer->saved);
    texture_release(&framebuffer->aliased);
    glDeleteRenderbuffers(1, &framebuffer->depths);
    free(framebuffer->saved_pixels.rgba);
    fxaa_release(&framebuffer->fxaa);
    *framebuffer = (Framebuffer){0};
}
