/* The distance to a shape that is swept along its trail. */
#pragma once

#include "kernels/core/scene/shape.cl"
#include "kernels/sim/grid/trail.h"

INLINE lanes swept_distance(__global const Shape *store, Shape shape, Trail trail, Point point, float reach)
{
    lanes least = FLT_MAX;
    for (int copy = 0; copy <= trail.count; copy++) {
        least = lesser(stored_distance(store, shape, point, reach), least);
        FOR_EACH_AXIS (axis) point.at[axis] -= trail.pitch[axis];
    }
    return least;
}
