#include "render/frame.h"

#include <stdlib.h>

#include "render/edges.h"

bool frame_begin(Frame *frame, int width, int height, GLenum format, Error *error)
{
    const bool same_size = frame->colour.width == width && frame->colour.height == height;
    if (!texture_shape(&frame->colour, width, height, format, error)) return false;
    texture_draw_into(&frame->colour);
    if (!same_size) {
        if (!frame->depths) glGenRenderbuffers(1, &frame->depths);
        glBindRenderbuffer(GL_RENDERBUFFER, frame->depths);
        glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT32F, width, height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, frame->depths);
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

bool frame_smooth(Frame *frame, Error *error)
{
    const int width = frame->colour.width, height = frame->colour.height;
    if (!shape_picture(&frame->rough, width, height) || !shape_picture(&frame->smooth, width, height))
        return OUT_OF_MEMORY(error);
    glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, frame->rough.rgba);
    edges_smooth(&frame->smooth, &frame->rough);
    texture_upload(&frame->colour, GL_RGBA, GL_UNSIGNED_BYTE, width, frame->smooth.rgba);
    return true;
}

void frame_release(Frame *frame)
{
    texture_release(&frame->colour);
    glDeleteRenderbuffers(1, &frame->depths);
    free(frame->rough.rgba);
    free(frame->smooth.rgba);
    *frame = (Frame){0};
}

void copy_pixels(GLuint to, const Texture *from)
{
    glBindFramebuffer(GL_READ_FRAMEBUFFER, from->framebuffer);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, to);
    glBlitFramebuffer(0, 0, from->width, from->height, 0, 0, from->width, from->height, GL_COLOR_BUFFER_BIT,
                      GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, to);
}
