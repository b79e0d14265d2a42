/* Diffusion, ∂q/∂t = ν ∇²q, by the backward Euler step that is stable for any Δt (Stam 1999). With a = ν Δt / h², which
 * the kernels call `rate`, each value solves
 *
 *   (1 + a Σ w_j) q'_i = q_i + a Σ w_j q'_j
 *
 * over its neighbours j. A free neighbour has w = 1; build_diffusion_stencil in solids.cl sums the weights, and the
 * terms of Dirichlet neighbours. The guesses are zero at those neighbours, so that none counts twice. In a
 * liquid, a neighbour in the air has w = 0: the free surface is a Neumann condition, which keeps the momentum.
 *
 * The solver is Jacobi's iteration J with Chebyshev acceleration (Golub and Varga 1961):
 *
 *   x_(k+1) = x_(k-1) + omega_k (J(x_k) - x_(k-1)) */
#include "kernels/core/compute/grid.cl"

INLINE int_lanes face_is_dry(__global const float *phi, int stride)
{
    return lesser(load(phi), load(phi - stride)) >= (lanes)0.0f;
}

/* Plane 2 of `guess` gets the sums of weights. `phi` is read only for the faces across a `liquid_axis` of 0 or more. */
__kernel void begin_diffusion(__global float *guess, __global const float *field, int offset, Grid grid,
                              __global const float *stencil, __global const float *phi, int liquid_axis)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const int index = span.index;
        lanes weight_sum = load(stencil + index);
        if (liquid_axis >= 0) {
            const int across = liquid_axis == 0 ? 1 : liquid_axis == 1 ? grid.stride[1] : grid.stride[2];
            lanes dry = 0.0f;
            FOR_EACH_AXIS (axis)
                UNROLLED_FOR (int step = -1; step <= 1; step += 2) {
                    const int_lanes is_free = beside(stencil, grid, span, axis, step) > 0.0f;
                    dry += is_free & face_is_dry(phi + index + step * stride_of(grid, axis), across) ? (lanes)1.0f
                                                                                                     : (lanes)0.0f;
                }
            const lanes in_liquid = face_is_dry(phi + index, across) ? -1.0f : greater(weight_sum - dry, 0.0f);
            weight_sum = weight_sum < 0.0f ? weight_sum : in_liquid;
        }
        store(guess + 2 * grid.plane + index, weight_sum);
        const lanes value = weight_sum < 0.0f ? 0.0f : load(field + offset + index);
        store(guess + index, value);
        store(guess + grid.plane + index, value);
    }
}

/* One sweep. Planes 0 and 1 of `guess` take turns as the newest iterate, and the last sweep writes the field. */
__kernel void diffusion_sweep(__global float *guess, int newest, __global float *field, int offset, Grid grid,
                              __global const float *stencil, float rate, float omega, int is_last)
{
    __global float *older = guess + (1 - newest) * grid.plane;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes weight_sum = load(guess + 2 * grid.plane + span.index),
                    dirichlet = load(stencil + grid.plane + span.index);
        const lanes start = load(field + offset + span.index);
        lanes around = dirichlet;
        FOR_EACH_AXIS (axis)
            around += beside(guess + newest * grid.plane, grid, span, axis, -1) +
                      beside(guess + newest * grid.plane, grid, span, axis, 1);
        const lanes next = blend(load(older + span.index), (start + rate * around) / (1.0f + rate * weight_sum), omega);
        if (is_last)
            store(field + offset + span.index, weight_sum >= 0.0f ? next : weight_sum < -1.5f ? dirichlet : start);
        else
            store(older + span.index, weight_sum >= 0.0f ? next : 0.0f);
    }
}
