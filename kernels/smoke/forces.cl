/* Drag, buoyancy and vorticity confinement, and the measure of the flow that they leave. */
#include "kernels/compute/grid.cl"
#include "kernels/compute/maths.cl"

INLINE lanes on_face(__global const float *at, int stride)
{
    return 0.5f * (load(at) + load(at - stride));
}

/* Fedkiw, Stam and Jensen's N × ω on the low faces across `axis`, where N points toward stronger spin. */
INLINE lanes confinement(__global const float *spin, Grid grid, int axis)
{
    const int behind = stride_of(grid, axis);
    lanes toward[DIMENSIONS], squares = 1e-30f;
    FOR_EACH_AXIS (along) {
        const int stride = stride_of(grid, along);
        toward[along] =
            along == axis ? magnitude(load(spin)) - magnitude(load(spin - behind))
                          : 0.25f * (magnitude(load(spin + stride)) - magnitude(load(spin - stride)) +
                                     magnitude(load(spin - behind + stride)) - magnitude(load(spin - behind - stride)));
        squares += toward[along] * toward[along];
    }
    /* Where the spin is nearly even N is noise, so it shrinks there. */
    const lanes own = on_face(spin, behind), scale = 1.0f / root(squares + 1e-3f * own * own);
#if DIMENSIONS == 2
    return (axis == 0 ? toward[1] : -toward[0]) * own * scale;
#else
    const int next = (axis + 1) % 3, last = (axis + 2) % 3;
    return scale * (toward[next] * on_face(spin + (1 + last) * grid.plane, behind) -
                    toward[last] * on_face(spin + (1 + next) * grid.plane, behind));
#endif
}

/* All three are for one step: the share of velocity kept, the m/s gained for each kelvin, and the swirl. */
__kernel void add_forces(__global float *velocity, __global const float *heat, __global const float *spin, Grid grid,
                         float keep, Triple lift, float swirl)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        FOR_EACH_AXIS (axis) {
            __global float *face = velocity + axis * grid.plane + span.index;
            lanes speed = keep * load(face);
            if (lift.at[axis] != 0.0f) speed += lift.at[axis] * on_face(heat + span.index, stride_of(grid, axis));
            if (swirl != 0.0f) speed += swirl * confinement(spin + span.index, grid, axis);
            store(face, speed);
        }
    }
}

/* For each row, the greatest squared speed at a cell centre; NaN if anything there is not finite. */
__kernel void fastest_in_rows(__global float *rows, __global const float *velocity, __global const float *heat,
                              Grid grid)
{
    lanes fastest = 0.0f, poison = 0.0f;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        lanes squares = 0.0f;
        FOR_EACH_AXIS (axis) {
            const lanes speed = centred(velocity, grid, span.index, axis);
            squares += speed * speed;
        }
        fastest = in_row(grid, span) ? greater(squares, fastest) : fastest;
        poison += in_row(grid, span) ? 0.0f * (squares + load(heat + span.index)) : 0.0f;
    }
    rows[get_global_id(1) + grid.cells[1] * get_global_id(2)] = greatest_lane(fastest) + sum_of_lanes(poison);
}
