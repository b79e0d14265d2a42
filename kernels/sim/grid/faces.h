/* A cell's three low faces share one word: for each axis a number from 0 to 2, in steps of 1 / FACE_UNIT. */
#pragma once

#include "kernels/core/compute/grid.h"

enum { FACE_BITS = 10, FACE_MASK = (1 << FACE_BITS) - 1, FACE_UNIT = 256 };

/* The obstacles, as the kernels of the pressure need them. */
typedef struct {
    int count; /* with none, every face is open and no plane says so */
    int any_moves;
    float fastest;    /* m/s: fluid that they squeeze gives way rather than flow faster */
    Triple cell_size; /* m */
} Solids;
