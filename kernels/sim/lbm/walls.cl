/* The boundary conditions that the domain's walls give to the cells beyond them. */
#pragma once

#include "kernels/sim/lbm/lattice.cl"
#include "kernels/sim/lbm/parameters.h"

#define TOUCHING 1e-3f /* cells; a centre on an obstacle's surface is solid */

typedef struct {
    lanes solid, is_outflow; /* 0 or 1 */
    lanes slip;              /* 0 for no slip, 1 for free slip */
    Point velocity;
} WallCells;

/* Where walls meet, a solid wall takes precedence over an open one, the least slip counts, and velocities add up. */
INLINE WallCells wall_cells_of(LbmDomain domain, Span span, bool is_sentinel)
{
    WallCells walls = {(lanes)0.0f, (lanes)0.0f, (lanes)1.0f};
    UNROLLED_FOR (int wall = 0; wall < 2 * DIMENSIONS; wall++) {
        const int axis = wall / 2;
        const LbmWall side = domain.walls[wall];
        const lanes inside_by = to_float(wall % 2 ? domain.high[axis] - 1 - coordinate(span, axis)
                                                  : coordinate(span, axis) - domain.low[axis]);
        if (domain.periodic[axis] && is_sentinel) continue;
        const lanes beyond = inside_by < 0.0f ? (lanes)1.0f : (lanes)0.0f;
        walls.is_outflow = greater(walls.is_outflow, beyond * (float)side.is_outflow);
        if (side.is_outflow) continue;
        walls.solid = greater(walls.solid, beyond);
        walls.slip = lesser(walls.slip, inside_by < 0.0f ? (lanes)side.slip : (lanes)1.0f);
        FOR_EACH_AXIS (k) walls.velocity.at[k] += beyond * side.velocity[k];
    }
    return walls;
}
