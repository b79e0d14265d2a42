/* Implicit diffusion: Jacobi sweeps with Chebyshev's acceleration. `rate` is diffusivity × step / cell². The guesses
 * hold zero wherever a value takes no part, since `links` (see solids.cl) already counts what is held. */
#include "kernels/core/compute/grid.cl"

__kernel void begin_diffusion(__global float *guess, __global const float *field, int offset, Grid grid,
                              __global const float *links)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        const lanes value = load(links + index) < 0.0f ? 0.0f : load(field + offset + index);
        store(guess + index, value);
        store(guess + grid.plane + index, value);
    }
}

/* Planes 0 and 1 of `guess` take turns as the newest. The last sweep writes the field. */
__kernel void diffuse(__global float *guess, int newest, __global float *field, int offset, Grid grid,
                      __global const float *links, float rate, float boost, int is_last)
{
    __global float *older = guess + (1 - newest) * grid.plane;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes total = load(links + span.index), held = load(links + grid.plane + span.index);
        const lanes start = load(field + offset + span.index);
        lanes around = held;
        FOR_EACH_AXIS (axis)
            around += beside(guess + newest * grid.plane, grid, span, axis, -1) +
                      beside(guess + newest * grid.plane, grid, span, axis, 1);
        const lanes next = blend(load(older + span.index), (start + rate * around) / (1.0f + rate * total), boost);
        if (is_last)
            store(field + offset + span.index, total >= 0.0f ? next : total < -1.5f ? held : start);
        else
            store(older + span.index, total >= 0.0f ? next : 0.0f);
    }
}
