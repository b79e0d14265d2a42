/* A solid cell's slip, from its state. The cells of a moving obstacle hold a mark there: see shape.h. */
#pragma once

#include "kernels/core/scene/shape.h"
#include "kernels/sim/lbm/tile.cl"

INLINE lanes slip_of(lanes state)
{
    const lanes value = as_lanes(as_int_lanes(state) & ~CELL_FLAGS);
    const lanes in_mark = to_float(as_int_lanes(state) >> 8 & (SLIP_LEVELS - 1)) * (1.0f / (SLIP_LEVELS - 1));
    return (value >= LEAST_MARK) & (value < MOVING_BOUNDARY_MARK(0)) ? in_mark : value;
}

INLINE int_lanes is_any_mark(lanes state)
{
    return (state >= LEAST_MARK) & (state <= MOVING_BOUNDARY_MARK(MAX_OBSTACLES));
}
