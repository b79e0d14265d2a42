/* How a camera's picture lies over a grid, shared by host and kernels. */
#pragma once

#include "kernels/compute/grid.h"

/* A place in cells from the low corner, times `scale`, plus `shift`, is a place in the picture's own grid. */
typedef struct {
    Grid grid;
    float scale[2], shift[2];
} Crop;
