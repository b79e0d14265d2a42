/* The shape and the motion of a level set's surface at a cell. The ghost cells must be filled. */
#pragma once

#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"

typedef struct {
    Point velocity, outward; /* m/s; and the unit normal, or 0 */
    lanes curvature;         /* 1 / cells; positive on a crest */
    lanes eddy_squared;      /* (strain rate × cell)² = 2 S : S, in m²/s² */
    lanes least_beside;      /* the least φ across the cell's faces */
} SurfaceShape;

INLINE SurfaceShape surface_shape(__global const float *phi, __global const float *velocity, Grid grid, int index)
{
    SurfaceShape shape;
    const lanes own = load(phi + index);
    lanes squares = 1e-2f;
    shape.curvature = shape.eddy_squared = 0.0f;
    shape.least_beside = FLT_MAX;
    FOR_EACH_AXIS (axis) {
        const int stride = stride_of(grid, axis), other = (axis + 1) % DIMENSIONS;
        const lanes before = load(phi + index - stride), after = load(phi + index + stride);
        shape.outward.at[axis] = 0.5f * (after - before);
        squares += shape.outward.at[axis] * shape.outward.at[axis];
        shape.curvature += before + after - 2.0f * own;
        shape.least_beside = lesser(shape.least_beside, lesser(before, after));
        shape.velocity.at[axis] = centred(velocity, grid, index, axis);
        const lanes stretch = 2.0f * (shape.velocity.at[axis] - load(velocity + axis * grid.plane + index));
        const lanes skew = shear(velocity, grid, index, axis, other) + shear(velocity, grid, index, other, axis);
        shape.eddy_squared += 2.0f * stretch * stretch + (DIMENSIONS == 3 ? 1.0f : 0.5f) * skew * skew;
    }
    FOR_EACH_AXIS (axis) shape.outward.at[axis] /= root(squares);
    return shape;
}

/* Whether liquid that leaves the cells at `index` can fall: they, and those toward the wall `down`, have no solid. */
INLINE int_lanes hangs_freely(__global const float *open_fractions, int solid_count, Grid grid, Span span, int down)
{
    int_lanes hangs = solid_count ? load(open_fractions + span.index) > 0.999f : (int_lanes)-1;
    FOR_EACH_AXIS (axis) {
        if (down < 0 || axis != down / 2) continue;
        const int step = down % 2 ? 1 : -1;
        if (!grid.periodic[axis]) hangs &= coordinate(span, axis) != (step > 0 ? grid.cells[axis] - 1 : 0);
        if (solid_count) hangs &= load(open_fractions + span.index + step * stride_of(grid, axis)) > 0.999f;
    }
    return hangs;
}
