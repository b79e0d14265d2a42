/* The air's part of the solver's state: see air.h. */
#pragma once

#include "core/compute/grid.h"

/* All zeros is a valid start. The buffers are described in kernels/sim/lbm/air.h and air_labels.cl. */
typedef struct {
    Grid grid;
    double cell_size; /* m, of that grid; 0 before the first labelling */
    cl_mem labels, pockets, inflows;
    /* These follow from the liquid and the scene. */
    cl_mem occupancy, clearance, components, fresh, starts, sums;
    int64_t obstacle_changes; /* that `clearance` has seen */
} Air;
