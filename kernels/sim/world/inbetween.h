/* What the host tells the kernels that draw a moment between two steps. */
#pragma once

#include "kernels/core/compute/grid.h"

/* Value p of point i is the float at (i / row × planes + p) × row + i % row. The first planes hold its position. */
typedef struct {
    int row, planes;
    int moving_planes; /* the first so many are interpolated, and so is the age */
    int age_plane;
    float longest_move; /* a point that has gone farther in a step has jumped */
} PointLayout;

/* A box of cells, as in FluidType.read_block. */
typedef struct {
    int low[3], cells[3];
} BlockBox;
