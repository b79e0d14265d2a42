/* The state of the level-set solver. */
#pragma once

#include "sim/grid/mac_grid.h"

typedef struct {
    MacGrid mac;           /* its dye has the velocity's grid */
    cl_mem phi;            /* the signed distance from the surface, in cells and negative in the liquid */
    cl_mem open_fractions; /* of each cell, what no obstacle covers; NULL until there is an obstacle */
} LevelSet;
