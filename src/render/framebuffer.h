/* The picture that the 3D passes draw into, with its depths, and its way from there to the caller's canvas. */
#pragma once

#include "core/base/picture.h"
#include "render/gl/gl.h"

/* A texture is drawn upside down, since it is read back bottom row first. */
typedef struct {
    Texture *texture; /* of bytes, and drawn into before; NULL for the window */
    int width, height;
    bool transparent;
} Canvas;

/* All zeros is a valid start. */
typedef struct {
    Texture colour;
    GLuint depths;
    Picture kept, rough, smooth;
} Frame;

/* Binds it for drawing, and clears its depths. */
bool frame_begin(Frame *frame, int width, int height, GLenum format, Error *error);

/* These three are for a frame of bytes, which is bound. They pass through host memory, which in software OpenGL is much
 * quicker than a blit. `to` is the frame's own colour, or a texture of its size. */
bool frame_keep(Frame *frame, Error *error);
void frame_restore(Frame *frame);
bool frame_smooth(Frame *frame, const Texture *to, Error *error);

void frame_release(Frame *frame);
