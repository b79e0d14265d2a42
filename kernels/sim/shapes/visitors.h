/* The connected parts of the visitors' outline, shared by host and kernels. */
#pragma once

#include "kernels/sim/shapes/connected_components.h"

enum { MAX_VISITORS = 128 };

/* In the outline's texels, from its lower left corner. */
typedef struct {
    CellBox box;
    float middle; /* the mean x */
} Visitor;

/* Of more than MAX_VISITORS parts, the tallest are listed. */
typedef struct {
    int count;
    Visitor at[MAX_VISITORS];
} Visitors;
