/* For kernels that put a camera's colours into paint. */
#pragma once

#include "kernels/core/scene/pigment.cl"
#include "kernels/sim/grid/planes.h"

/* Blends a span of the coat toward wet paint that just hides the ground. */
INLINE void lay_coat(__global float *coat, Grid grid, lanes share)
{
    store(coat + COAT_THICKNESS * grid.plane, blend(load(coat + COAT_THICKNESS * grid.plane), 1.0f, share));
    store(coat + COAT_WATER * grid.plane, blend(load(coat + COAT_WATER * grid.plane), 1.0f, share));
}
