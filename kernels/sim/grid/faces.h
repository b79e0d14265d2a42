/* A face's aperture is the fraction of its area that no obstacle covers. Apertures and the Poisson equation's weights
 * are packed: a cell's three low faces share one word, each as a number from 0 to 2 in steps of 1 / FACE_UNIT. */
#pragma once

#include "kernels/core/compute/grid.h"

enum { FACE_BITS = 10, FACE_MASK = (1 << FACE_BITS) - 1, FACE_UNIT = 256 };

/* The obstacles, as the kernels of the pressure need them. */
typedef struct {
    int count; /* with none, every aperture is 1 and the plane of apertures does not exist */
    int any_moves;
    float speed_limit; /* m/s: fluid that they squeeze is compressed rather than flow faster */
    Triple cell_size;  /* m */
} Solids;
