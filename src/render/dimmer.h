/* The master fader. It scales encoded values, so that its travel looks even. */
#pragma once

#include "render/gl/gl.h"

/* Multiplies the window's back buffer by `level`. `*program` starts as 0, and is the caller's to delete. */
bool dimmer_draw(GLuint *program, int width, int height, double level, Error *error);

/* The same for a picture. One that has alpha fades away instead, so that what lies under it shows. */
void dimmer_apply(Picture *picture, double level, bool transparent);
