/* The picture that the 3D passes draw into, with its depths, and its way from there to the caller's canvas. */
#pragma once

#include "base/picture.h"
#include "render/gl.h"

typedef struct {
    GLuint framebuffer;
    int width, height;
    bool upside_down, transparent;
} Canvas;

/* All zeros is a valid start. */
typedef struct {
    Texture colour;
    GLuint depths;
    Picture rough, smooth;
} Frame;

/* Binds it for drawing, and clears its depths. */
bool frame_begin(Frame *frame, int width, int height, GLenum format, Error *error);

/* For a frame of bytes, which is still bound. */
bool frame_smooth(Frame *frame, Error *error);
void frame_release(Frame *frame);

/* From a texture that has been drawn into, to a framebuffer of its size, which is left bound. */
void copy_pixels(GLuint to, const Texture *from);
