/* The pressure projection of a gas, which fills the whole domain. kernels/sim/grid/poisson.cl has the equation. */
#include "kernels/sim/grid/poisson.cl"
#include "kernels/sim/grid/reduce.cl"

__kernel void build_gas_matrix(__global float *levels, Grid grid, __global const float *apertures, Solids solids,
                               int open_walls)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        int_lanes word = 0;
        FOR_EACH_AXIS (axis) word |= pack_face(face_weight(apertures, solids, grid, span, axis, open_walls), axis);
        store(PLANE(PLANE_WEIGHTS, grid) + span.index, as_lanes(word));
    }
}

/* The partial sums of b, or with `counts_cells` of the cells that have an equation. */
__kernel void sum_divergence(__global const float *levels, Grid grid, __global float *sums, int counts_cells)
{
    __local float shared[LARGEST_GROUP];
    lanes sum = 0.0f;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes one = has_equation(levels, grid, span) ? (lanes)1.0f : (lanes)0.0f;
        sum += counts_cells ? one : load(PLANE(PLANE_RESIDUAL, grid) + span.index);
    }
    store_partial_sum(sums, sum, shared);
}

/* A closed domain has only Neumann conditions, so its equation has a solution only if b sums to zero. Subtracting the
 * mean compresses all of the fluid alike. */
__kernel void remove_mean_divergence(__global float *levels, Grid grid, __global const float *sums)
{
    const float share = sums[SUM_EXCESS] / GREATER_OF(sums[SUM_CELLS], 1.0f);
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        __global float *at = PLANE(PLANE_RESIDUAL, grid) + span.index;
        store(at, has_equation(levels, grid, span) ? load(at) - share : 0.0f);
    }
}

/* Subtracts `share` of the gradient of the pressure plane at `offset`. Closed faces take their obstacle's velocity. */
__kernel ANY_GROUP void subtract_gas_gradient(__global float *velocity, __global const float *pressure, int offset,
                                              float share, __global const float *levels, Grid grid,
                                              __global const float *apertures, __global const Shape *obstacles,
                                              Solids solids)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        FOR_EACH_AXIS (axis) {
            __global float *face = velocity + axis * grid.plane + span.index;
            const lanes difference =
                beside(pressure + offset, grid, span, axis, 0) - beside(pressure + offset, grid, span, axis, -1);
            const lanes aperture = aperture_of(apertures, solids, span, axis);
            const lanes weight = unpack_face(PLANE(PLANE_WEIGHTS, grid) + span.index, axis);
            const lanes gradient = weight > 0.0f ? (weight > aperture ? 2.0f * share : share) * difference : 0.0f;
            store(face, aperture > 0.0f ? clamp_magnitude(load(face) - gradient, solids.speed_limit)
                                        : solid_velocity(obstacles, solids, span, axis, aperture));
        }
    }
}

/* Adds the solution x of conjugate gradients, which is this step's increment, to the pressure. */
__kernel void accumulate_gas_pressure(__global float *pressure, __global const float *vectors, Grid grid, float most)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        store(
            pressure + index,
            clamp_magnitude(WARM_START_SHARE * load(pressure + index) + load(vectors + 2 * grid.plane + index), most));
    }
}
