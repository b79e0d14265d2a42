/* The dye that a fill or an emitter gives. */
#pragma once

#include "kernels/core/scene/shape.cl"
#include "kernels/sim/lbm/brush.h"

INLINE lanes dye_of_brush(__global const Shape *shapes, LbmBrush brush, Point point, int channel)
{
    if (!brush.own_colours) return brush.dye[channel];
    return brush.dye[channel] * sdf_value(shapes, brush.shape, point, 1 + channel);
}
