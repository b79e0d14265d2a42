/* The dye that a fill or an emitter gives. */
#pragma once

#include "kernels/scene/shape.cl"
#include "kernels/water/brush.h"

INLINE lanes dye_of_brush(__global const Shape *shapes, WaterBrush brush, Point point, int channel)
{
    if (!brush.own_colours) return brush.dye[channel];
    return brush.dye[channel] * stencil_value(shapes, brush.shape, point, 1 + channel);
}
