/* How a camera's picture lies over a grid, shared by host and kernels. */
#pragma once

#include "kernels/core/compute/grid.h"
#include "kernels/sim/vision/projection.h"

/* position in the picture's grid = position in the fluid's cells × `scale` + `shift`. */
typedef struct {
    Grid grid;
    float scale[2], shift[2];
} Crop;

/* Weights of a step's blend of the dye toward the picture, and toward the ink. The last two act only where
 * something moves. */
typedef struct {
    float picture, imprint, ink;
    float ink_colour[3];
} DyeBlend;
