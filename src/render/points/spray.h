/* Drops and foam as points, in 2D and 3D. */
#pragma once

#include "render/gl/gl.h"
#include "sim/world/view.h"

#define SPRAY_SHADER "shaders/points/spray.glsl"

/* True from the start if there will be spray, so that its shader is built before the first drop flies. */
static inline bool spray_is_shown(const SprayPoints *spray)
{
    return spray->count > 0 || spray->is_enabled;
}

/* With SPRAY_SHADER in use, into a picture of this many rows. The caller turns blending on, and owns the vertex buffer,
 * which starts as 0. */
bool spray_draw(GLuint *buffer, const WorldView *view, int rows, Error *error);
