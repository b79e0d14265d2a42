/* What brushes, emitters and sinks all do with a span. */
#pragma once

#include "kernels/sim/lbm/brush_dye.cl"
#include "kernels/sim/lbm/lattice.cl"

/* The signed distance to the brush's shape, extruded along its axis. It is exact up to `reach`. */
INLINE lanes brush_distance(__global const Shape *shapes, LbmBrush brush, Point point, float reach)
{
    lanes ahead = 0.0f;
    FOR_EACH_AXIS (axis) ahead += (point.at[axis] - brush.shape.centre[axis]) * brush.axis[axis];
    FOR_EACH_AXIS (axis) point.at[axis] -= ahead * brush.axis[axis];
    return stored_distance(shapes, brush.shape, point, reach);
}

INLINE bool reaches_tile(__global const Shape *shapes, LbmBrush brush, __global const Tile *tile, float cell_size)
{
    const int sides[3] = {TILE_X, ROWS_Y, ROWS_Z};
    Point middle;
    FOR_EACH_AXIS (axis) middle.at[axis] = (tile->corner[axis] + 0.5f * sides[axis]) * cell_size;
    const float reach = 0.75f * TILE_X * cell_size;
    return any_lane(brush_distance(shapes, brush, middle, reach) < reach);
}

/* True for gas that may become wet: it is neither in a sink nor beyond an open wall. */
INLINE int_lanes is_open_gas(lanes state)
{
    return (flags_of(state) & (CELL_KIND | GAS_DRAINS)) == CELL_GAS;
}

/* Returns the δρ above which a submerged source adds nothing. Beyond that of sealed liquid, it allows for the sound
 * that a source of this speed sends out as it starts. */
INLINE float stall_delta_rho(float sealed, float speed)
{
    return sealed + 0.5f * speed;
}

/* Blends the velocity toward the brush's by the fraction `grip`, and damps the stress by as much. */
INLINE void blend_velocity(LbmCell *cell, LbmBrush brush, lanes grip)
{
    FOR_EACH_AXIS (axis) {
        cell->velocity.at[axis] = blend(cell->velocity.at[axis], brush.velocity[axis], grip);
        cell->normal[axis] *= 1.0f - grip;
        if (axis < SHEARS) cell->shear[axis] *= 1.0f - grip;
    }
}

INLINE void dye_span(Floats own, TileLayout layout, __global const Shape *shapes, LbmBrush brush, Point centre,
                     int_lanes mask)
{
    UNROLLED_FOR (int k = 0; k < 3; k++) {
        const Floats dye = PLANE(own, layout.colour + k);
        if (layout.colour) store(dye, mask ? dye_of_brush(shapes, brush, centre, k) : load(dye));
    }
}

/* Empties the cells, and returns the mass removed. They become interface cells that are flagged to convert to gas. */
INLINE lanes drain(Floats own, TileLayout layout, int_lanes inside)
{
    const lanes pending = load(PLANE(own, PLANE_PENDING)), mass = load(PLANE(own, PLANE_MASS));
    const lanes held = mass + (is_kind(pending, CELL_LIQUID) ? 1.0f + delta_rho_of(PLANE(own, layout.moments)) : 0.0f);
    store(PLANE(own, PLANE_MASS), inside ? 0.0f : mass);
    store(PLANE(own, PLANE_PENDING),
          inside & has_flag(pending, CELL_WET) ? state_of(0.0f, CELL_INTERFACE | CONVERT_EMPTY) : pending);
    return inside ? held : 0.0f;
}
