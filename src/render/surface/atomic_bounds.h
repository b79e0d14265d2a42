/* Reading a box that kernels have grown. An empty one has its low ends far above its high ones. */
#pragma once

#include "kernels/render/surface/records.h"

static inline int bounds_low(const AtomicBounds *bounds, int axis)
{
    return BOUNDS_BIAS - bounds->low[axis];
}

static inline int bounds_high(const AtomicBounds *bounds, int axis)
{
    return bounds->high[axis] - BOUNDS_BIAS;
}
