/* Draws tracers as soft points. */
#pragma once

#include "render/scene3d/scene3d.h"

/* All zeros is a valid start. */
typedef struct {
    ShaderVariant shader;
    GLuint buffer;
} TracerPoints;

/* Clears the texture and adds the points up in it. `size` is their width, as a share of its height. `scene3d` is NULL
 * in 2D. */
bool tracer_points_draw(TracerPoints *points, const WorldView *view, const Scene3d *scene3d, double size,
                        Texture *texture, Error *error);
void tracer_points_release(TracerPoints *points);
