#include "render/gl/pixel_readback.h"

#include "core/base/assert.h"

bool pixel_readback_start(PixelReadback *readback, int width, int height, Error *error)
{
    Picture *picture = &readback->picture;
    ASSERT(!picture->rgba);
    if (!readback->buffer) glGenBuffers(1, &readback->buffer);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, readback->buffer);
    if (picture->width != width || picture->height != height) {
        *picture = (Picture){width, height, NULL};
        glBufferData(GL_PIXEL_PACK_BUFFER, (GLsizeiptr)picture_bytes(picture), NULL, GL_STREAM_READ);
    }
    glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    glFlush(); /* with no window, nothing else would start the work */
    return gl_check(error);
}

bool pixel_readback_map(PixelReadback *readback, Error *error)
{
    glBindBuffer(GL_PIXEL_PACK_BUFFER, readback->buffer);
    readback->picture.rgba = glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_READ_ONLY);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    return gl_check(error) && (readback->picture.rgba || FAIL(error, "OpenGL did not give back the picture"));
}

void pixel_readback_unmap(PixelReadback *readback)
{
    if (!readback->picture.rgba) return;
    glBindBuffer(GL_PIXEL_PACK_BUFFER, readback->buffer);
    glUnmapBuffer(GL_PIXEL_PACK_BUFFER);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    readback->picture.rgba = NULL;
}

void pixel_readback_release(PixelReadback *readback)
{
    glDeleteBuffers(1, &readback->buffer);
    *readback = (PixelReadback){0};
}
