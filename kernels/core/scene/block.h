/* What the four channels of a dense copy of the water hold. Where there is no water, all are 0. */
#pragma once

#include "kernels/core/compute/grid.h"

typedef enum {
    BLOCK_APPEARANCE, /* red, green and blue of the dye; then the fill. A solid beside water takes its neighbours'
                         values */
    BLOCK_FLOW,       /* velocity along x, y and z in m/s; then pressure in Pa above the air's */
    BLOCK_DYE,        /* as BLOCK_APPEARANCE, but 0 in solids */
    BLOCK_HEAT,       /* for smoke: as BLOCK_FLOW, but with the temperature in K */
    BLOCK_LEVEL,      /* for water: 1 in the first, and the level in the last */
} BlockContent;

typedef struct {
    int content, low[3], cells[3];
    float speed_unit, pressure_unit; /* m/s and Pa for each lattice unit */
    Triple gravity;                  /* lattice units */
} Block;
