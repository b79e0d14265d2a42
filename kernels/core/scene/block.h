/* A request for a dense, four-channel copy of a box of the fluid. Cells without liquid are 0 in every channel. */
#pragma once

#include "kernels/core/compute/grid.h"

typedef enum {
    BLOCK_APPEARANCE, /* dye as RGB, then the fill fraction; a solid cell beside liquid copies its neighbours */
    BLOCK_FLOW,       /* velocity along x, y and z in m/s; then pressure in Pa above the air's */
    BLOCK_DYE,        /* as BLOCK_APPEARANCE, but 0 in solids */
    BLOCK_HEAT,       /* for smoke: as BLOCK_FLOW, but with the temperature in K */
    BLOCK_LEVEL,      /* for LBM: the first channel marks liquid, and the last holds the refinement level */
    BLOCK_VELOCITY,   /* for liquids: as BLOCK_FLOW, but the last channel is 1, which marks even liquid at rest */
} BlockContent;

typedef struct {
    int content, low[3], cells[3];
    float speed_unit, pressure_unit; /* m/s and Pa for each lattice unit */
    Triple gravity;                  /* in lattice units */
} Block;
