/* How a camera's picture lies over a grid, shared by host and kernels. */
#pragma once

#include "kernels/core/compute/grid.h"
#include "kernels/sim/vision/projection.h"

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
