/* Fields that are carried on the dye's grid, and the eddies that are added there. Shared by host and kernels. */
#pragma once

#include "kernels/core/compute/grid.h"
#include "kernels/sim/grid/planes.h"

enum { NOISE_WAVES = 6 };

/* A shear wave. It moves the fluid at right angles to its wave vector, and so has no divergence. */
typedef struct {
    float wave_vector[3], phase; /* in turns for each cell, and in turns */
    float direction[3];          /* times its share of the amplitude */
} NoiseWave;

typedef struct {
    NoiseWave waves[NOISE_SETS][NOISE_WAVES];
} Noise;

/* In 3D the fields are mostly empty, so they are carried only in blocks of cells that can hold something. */
enum { BLOCK_WIDTH = 16, BLOCK_SIDE = 4 };
enum { BLOCK_IS_OCCUPIED, BLOCK_WAS_OCCUPIED, BLOCK_IS_REACHED, BLOCK_FLAGS };

typedef struct {
    Grid flow_grid;
    Triple ratio; /* cells of the flow's grid for each of the field's */
    SampleBounds reach;
    float retained[3], least[3]; /* for each channel: the share that does not fade, and the value below which it is 0 */
    float longest_eddy_step;     /* in cells of the flow's grid */
    int is_grey;                 /* the three channels are equal */
    int is_linear;               /* in 3D; otherwise interpolation is cubic */
    int blocks[3];
} DetailPass;
