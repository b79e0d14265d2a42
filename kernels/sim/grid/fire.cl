/* Burning: fuel that is hot enough turns into heat and soot. */
#include "kernels/core/compute/sample.cl"
#include "kernels/sim/grid/fire.h"

/* `burnt` gets the fuel that went in this step. */
__kernel void burn(__global float *fuel, __global float *heat, __global float *burnt, Grid grid, Burning burning)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        const lanes before = load(fuel + index), warmth = load(heat + index);
        const lanes gone = before * burning.share * ease((warmth - burning.ignition) * (1.0f / IGNITION_SPREAD));
        /* T⁴ - ambient⁴ has the heat as a factor, so radiation can be taken implicitly. */
        const lanes kelvin = greater(warmth + burning.ambient, 0.0f);
        const lanes loss = (kelvin + burning.ambient) * (kelvin * kelvin + burning.ambient * burning.ambient);
        store(fuel + index, before - gone);
        store(heat + index, (warmth + gone * burning.heat) / (1.0f + burning.radiation * loss));
        store(burnt + index, gone);
    }
}

/* The grid of `burnt` has `ratio` times as many cells along each axis. */
__kernel void add_soot(__global float *dye, Grid grid, __global const float *burnt, Grid burnt_grid, Triple ratio,
                       Triple soot)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        Sample gone;
        if (grid.plane == burnt_grid.plane && ratio.at[0] * ratio.at[1] * ratio.at[2] == 1.0f)
            gone.value = load(burnt + span.index);
        else
            sample(burnt, burnt_grid, rescaled(grid, span, ratio), LINEAR_TAPS, 1, LOOK_IN_LINE, &gone);
        if (!any_lane(gone.value > (lanes)0.0f)) continue;
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            __global float *at = dye + channel * grid.plane + span.index;
            store(at, load(at) + soot.at[channel] * gone.value);
        }
    }
}
