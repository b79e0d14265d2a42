/* The shape and the turbulence of the free surface at an interface cell, from the cells round it. */
#pragma once

#include "kernels/sim/lbm/lattice.cl"

typedef struct {
    Point outward;   /* the unit normal, or 0 */
    lanes curvature; /* 1 / cells, roughly; positive on a crest */
    lanes thickness; /* of the sheet that would hold the liquid of these cells */
    lanes anchored;  /* the same for those that are not airborne */
} SurfaceShape;

/* `down` is the wall that gravity points at, or -1. A solid counts as if a level surface went on through it. */
INLINE SurfaceShape surface_shape(const Neighbourhood *around, lanes state, int down)
{
    /* A level surface has `layer` of the cells beside it, and `under` full ones below. */
    const float layer = DIMENSIONS == 3 ? 9.0f : 3.0f, under = DIMENSIONS == 3 ? 5.0f : 3.0f;
    const lanes fill = fill_of(state);
    SurfaceShape shape;
    lanes wet = fill, anchored = 0.0f, all = fill;
    FOR_EACH_AXIS (axis) shape.outward.at[axis] = 0.0f;
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const LatticeVector e = lattice_vector(direction);
        const lanes next = plane_at(around, PLANE_STATE, e);
        float lower = 0.0f;
        FOR_EACH_AXIS (axis) lower += e.at[axis] * ((down == 2 * axis + 1) - (down == 2 * axis));
        const lanes counted = is_kind(next, CELL_SOLID) ? saturate(fill + lower) : fill_of(next);
        wet += fill_of(next);
        anchored += is_airborne(next) ? 0.0f : fill_of(next);
        all += counted;
        FOR_EACH_AXIS (axis) shape.outward.at[axis] -= SIGNED(e.at[axis], weight_of(e) * counted);
    }
    const lanes per_length = 1.0f / root(squared_length(shape.outward) + 1e-2f);
    FOR_EACH_AXIS (axis) shape.outward.at[axis] *= per_length;
    shape.curvature = (under + layer * fill - all) * (DIMENSIONS == 3 ? 0.25f : 0.75f);
    shape.thickness = wet * (1.0f / layer);
    shape.anchored = anchored * (1.0f / layer);
    return shape;
}

/* Estimates the squared speed of subgrid eddies as (strain rate × cell)² = 2 S : S. With τ near 1/2, |S| ≈ 3 |Π'|. */
INLINE lanes eddy_speed_squared(LbmCell cell)
{
    lanes trace = 0.0f, squares = 0.0f;
    FOR_EACH_AXIS (axis) trace += cell.normal[axis] * (1.0f / DIMENSIONS);
    FOR_EACH_AXIS (axis) {
        squares += (cell.normal[axis] - trace) * (cell.normal[axis] - trace);
        if (axis < SHEARS) squares += 2.0f * cell.shear[axis] * cell.shear[axis];
    }
    return 18.0f * squares;
}
