/* Draws tracers as soft points. */
#pragma once

#include "render/scene3d/scene3d.h"

/* An OpenGL buffer, laid out as WorldView.tracers. */
typedef struct {
    GLuint buffer;
    int count, plane;
} TracerVertices;

/* Clears the texture and adds the points up in it. `size` is their width, as a share of its height. `scene3d` is NULL
 * in 2D. */
bool tracer_points_draw(ShaderVariant *shader, TracerVertices vertices, const Scene3d *scene3d, double size,
                        Texture *texture, Error *error);
