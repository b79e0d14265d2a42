/* Drag, buoyancy and vorticity confinement, and the measure of the flow that they leave. */
#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"

INLINE lanes on_face(__global const float *at, int stride)
{
    return 0.5f * (load(at) + load(at - stride));
}

/* 0 in the rows' padding, which later becomes the velocity's: there the curl of a curl would grow without end. */
INLINE lanes curl(__global const float *velocity, Grid grid, Span span, int axis)
{
    const int next = (axis + 1) % 3, last = (axis + 2) % 3;
    const lanes turn = shear(velocity, grid, span.index, last, next) - shear(velocity, grid, span.index, next, last);
    return coordinate(span, 0) <= grid.cells[0] ? turn : 0.0f;
}

/* Vorticity × cell at cell centres, one ghost deep. In 3D it must fit three planes: its length, the upper halves of x
 * and y in one word, and z. */
__kernel void measure_spin(__global float *spin, __global const float *velocity, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 2) {
        const Span span = span_at(grid, x - 1, get_global_id(1) - 1, get_global_id(2) - 1);
        const lanes about_z = curl(velocity, grid, span, 2);
#if DIMENSIONS == 2
        store(spin + span.index, about_z);
#else
        const lanes about_x = curl(velocity, grid, span, 0), about_y = curl(velocity, grid, span, 1);
        store(spin + span.index, root(about_x * about_x + about_y * about_y + about_z * about_z));
        store(spin + grid.plane + span.index,
              as_lanes((as_uint_lanes(about_x) & 0xffff0000U) | as_uint_lanes(about_y) >> 16));
        store(spin + 2 * grid.plane + span.index, about_z);
#endif
    }
}

INLINE lanes spin_about(__global const float *spin, Grid grid, int axis)
{
    if (axis == 2) return load(spin + 2 * grid.plane);
    const uint_lanes word = as_uint_lanes(load(spin + grid.plane));
    return as_lanes(axis == 0 ? word & 0xffff0000U : word << 16);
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
    return 0.5f * scale *
           (toward[next] * (spin_about(spin, grid, last) + spin_about(spin - behind, grid, last)) -
            toward[last] * (spin_about(spin, grid, next) + spin_about(spin - behind, grid, next)));
#endif
}

/* Gas that is warmer than `flame_heat` gets `flame_swirl` too. */
__kernel void confine_swirl(__global float *velocity, __global const float *spin, Grid grid, float swirl,
                            __global const float *heat, float flame_swirl, float flame_heat)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const int index = own_span(grid, x).index;
        FOR_EACH_AXIS (axis) {
            __global float *face = velocity + axis * grid.plane + index;
            lanes strength = swirl;
            if (flame_swirl != 0.0f)
                strength += flame_swirl * ease(on_face(heat + index, stride_of(grid, axis)) / flame_heat);
            if (!any_lane(strength != (lanes)0.0f)) continue;
            /* Further on, `spin` holds anything. */
            const lanes push = strength * confinement(spin + index, grid, axis);
            store(face, load(face) + (x + LANE_NUMBERS <= grid.cells[0] ? push : 0.0f));
        }
    }
}

/* All are for one step: the share of velocity kept, the m/s gained for each kelvin, and those gained anyway. */
__kernel void add_forces(__global float *velocity, __global const float *heat, Grid grid, float keep, Triple lift,
                         Triple fall)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        FOR_EACH_AXIS (axis) {
            if (keep == 1.0f && lift.at[axis] == 0.0f && fall.at[axis] == 0.0f) continue;
            __global float *face = velocity + axis * grid.plane + span.index;
            lanes speed = keep * load(face) + fall.at[axis];
            if (lift.at[axis] != 0.0f) speed += lift.at[axis] * on_face(heat + span.index, stride_of(grid, axis));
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
