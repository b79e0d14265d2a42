/* What the four channels of a dense copy of the water hold. Where there is no water, all are 0. */
#pragma once

#include "kernels/compute/grid.h"

typedef enum {
    WINDOW_LOOK,  /* red, green and blue of the dye; then the fill. A solid beside water takes its neighbours' values */
    WINDOW_FLOW,  /* velocity along x, y and z in m/s; then pressure in Pa above the air's */
    WINDOW_DYE,   /* as WINDOW_LOOK, but 0 in solids */
    WINDOW_HEAT,  /* for smoke: as WINDOW_FLOW, but with the temperature in K */
    WINDOW_LEVEL, /* for water: 1 in the first, and the level in the last */
} WindowContent;

typedef struct {
    int content, low[3], cells[3];
    float speed_unit, pressure_unit; /* m/s and Pa for each lattice unit */
    Triple gravity;                  /* lattice units */
} Window;
