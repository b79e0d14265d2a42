/* The obstacles of a 2D scene, as a texture of how much of each pixel they cover. */
#pragma once

#include "render/gl/gl.h"
#include "sim/shapes/shapes.h"

/* All zeros is a valid start. */
typedef struct {
    Texture texture; /* its name is 0 while there are none */
    cl_mem texels;
    int64_t changes_seen;
} Obstacles;

/* Draws them anew only if they, or the size, have changed. */
bool obstacles_update(Obstacles *obstacles, const Shapes *shapes, int width, int height, Error *error);
void obstacles_release(Obstacles *obstacles, Compute *compute);
