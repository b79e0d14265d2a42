/* Walks a plane of float4 cells. The four channels fill a CPU's vector, so these kernels need no `lanes`. */
#pragma once

#include "kernels/core/compute/lanes.cl"
#include "kernels/render/layers/slice.h"

#define FOR_EACH_CELL(x, count) for (int x = get_global_id(0); x < (count); x += get_global_size(0))

INLINE int clamp_index(int index, int count)
{
    return index < 0 ? 0 : index < count ? index : count - 1;
}

/* Clamped to the plane. */
INLINE int cell_index(PlaneSize size, int x, int y)
{
    return clamp_index(y, size.height) * size.width + clamp_index(x, size.width);
}

/* NaN gives `low`. */
INLINE float clamp_float(float value, float low, float high)
{
    return value > low ? (value < high ? value : high) : low;
}
