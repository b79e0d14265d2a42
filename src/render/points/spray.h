/* Drops and foam as points, for shaders/points/spray.glsl and shaders/points/flat_spray.glsl. */
#pragma once

#include "render/gl/gl.h"
#include "sim/lbm/water.h"

/* All zeros is a valid start. */
typedef struct {
    GLuint buffer;
} Specks;

/* True from the start if there will be some, so that their shader is built then. */
bool specks_are_shown(const Water *water);
/* With the program in use, into a picture of this many rows. The caller blends. */
bool specks_draw(Specks *specks, const Water *water, int rows, Error *error);
void specks_release(Specks *specks);
