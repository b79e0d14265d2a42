/* How a camera's picture lies over a grid, shared by host and kernels. */
#pragma once

#include "kernels/compute/grid.h"

/* A place in cells from the low corner, times `scale`, plus `shift`, is a place in the picture's own grid. */
typedef struct {
    Grid grid;
    float scale[2], shift[2];
} Crop;

/* The shares of the way that the colour goes in a step. The last two act only where something moves. */
typedef struct {
    float picture, imprint, ink;
    float ink_colour[3];
} Uptake;

/* How a camera's motion lies over water, or over a 3D grid. Each row of four takes a vector and then adds its last
 * number. */
typedef struct {
    float to_pixels[2][4];  /* from a place in cells */
    float directions[2][4]; /* the picture's right and up */
    float speed_scale;      /* from the picture's m/s to the solver's unit */
    float fastest, share;
} Projection;
