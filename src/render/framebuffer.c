#include "render/framebuffer.h"

#include <stdlib.h>

#include "render/fxaa.h"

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

static bool read_frame(const Frame *frame, Picture *to, Error *error)
{
    if (!shape_picture(to, frame->colour.width, frame->colour.height)) return OUT_OF_MEMORY(error);
    glReadPixels(0, 0, to->width, to->height, GL_RGBA, GL_UNSIGNED_BYTE, to->rgba);
    return true;
}

bool frame_keep(Frame *frame, Error *error)
{
    return read_frame(frame, &frame->kept, error);
}

void frame_restore(Frame *frame)
{
    texture_upload(&frame->colour, GL_RGBA, GL_UNSIGNED_BYTE, frame->kept.width, frame->kept.rgba);
}

bool frame_smooth(Frame *frame, const Texture *to, Error *error)
{
    if (!read_frame(frame, &frame->rough, error)) return false;
    if (!shape_picture(&frame->smooth, to->width, to->height)) return OUT_OF_MEMORY(error);
    edges_smooth(&frame->smooth, &frame->rough);
    texture_upload(to, GL_RGBA, GL_UNSIGNED_BYTE, to->width, frame->smooth.rgba);
    return true;
}

void frame_release(Frame *frame)
{
    texture_release(&frame->colour);
    glDeleteRenderbuffers(1, &frame->depths);
    free(frame->kept.rgba);
    free(frame->rough.rgba);
    free(frame->smooth.rgba);
    *frame = (Frame){0};
}
