/* What the domain's walls make of a cell. */
#pragma once

#include "kernels/sim/lbm/lattice.cl"
#include "kernels/sim/lbm/step.h"

#define TOUCHING 1e-3f /* cells; a centre on an obstacle's surface is solid */

typedef struct {
    lanes solid, drains; /* 0 or 1 */
    lanes slip;
    Point velocity;
} Border;

/* Where walls meet, a solid one goes before an open one, and a moving one before one at rest. */
INLINE Border border_of(Ground ground, Span span, bool is_stand_in)
{
    Border border = {(lanes)0.0f, (lanes)0.0f, (lanes)1.0f};
    UNROLLED_FOR (int wall = 0; wall < 2 * DIMENSIONS; wall++) {
        const int axis = wall / 2;
        const WaterWall side = ground.walls[wall];
        const lanes inside_by = to_float(wall % 2 ? ground.high[axis] - 1 - coordinate(span, axis)
                                                  : coordinate(span, axis) - ground.low[axis]);
        if (ground.periodic[axis] && is_stand_in) continue;
        const lanes beyond = inside_by < 0.0f ? (lanes)1.0f : (lanes)0.0f;
        border.drains = greater(border.drains, beyond * (float)side.drains);
        if (side.drains) continue;
        border.solid = greater(border.solid, beyond);
        border.slip = lesser(border.slip, inside_by < 0.0f ? (lanes)side.slip : (lanes)1.0f);
        FOR_EACH_AXIS (k) border.velocity.at[k] += beyond * side.velocity[k];
    }
    return border;
}
