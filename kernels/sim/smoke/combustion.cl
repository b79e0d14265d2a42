/* Combustion: fuel F that is hot enough burns at a first-order rate, and turns into heat and soot. Hot gas cools by
 * radiation, with the fourth power of its temperature T (Nguyen, Fedkiw and Jensen 2002):
 *
 *   dF/dt = -rate F smoothstep((T - T_ignition) / IGNITION_SPREAD)
 *   dT/dt = -heat dF/dt - c (T⁴ - T_ambient⁴)
 *
 * The field `temperature` holds T - T_ambient. The gas also expands as it burns: see compute_divergence. */
#include "kernels/core/compute/sample.cl"
#include "kernels/sim/smoke/combustion.h"

/* `burnt` receives the fuel that burnt in this step. */
__kernel void burn(__global float *fuel, __global float *temperature, __global float *burnt, Grid grid,
                   Combustion combustion)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        const lanes before = load(fuel + index), excess = load(temperature + index);
        const lanes consumed =
            before * combustion.share * ease((excess - combustion.ignition) * (1.0f / IGNITION_SPREAD));
        /* T⁴ - T_ambient⁴ has T - T_ambient as a factor. That factor is taken implicitly, so cooling cannot
         * overshoot. */
        const lanes kelvin = greater(excess + combustion.ambient, 0.0f);
        const lanes loss = (kelvin + combustion.ambient) * (kelvin * kelvin + combustion.ambient * combustion.ambient);
        store(fuel + index, before - consumed);
        store(temperature + index, (excess + consumed * combustion.heat) / (1.0f + combustion.radiation * loss));
        store(burnt + index, consumed);
    }
}

/* Adds dye in proportion to the burnt fuel, whose grid has `ratio` times as many cells along each axis. */
__kernel void add_soot(__global float *dye, Grid grid, __global const float *burnt, Grid burnt_grid, Triple ratio,
                       Triple soot)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        Sample consumed;
        if (grid.plane == burnt_grid.plane && ratio.at[0] * ratio.at[1] * ratio.at[2] == 1.0f)
            consumed.value = load(burnt + span.index);
        else
            sample(burnt, burnt_grid, rescaled(grid, span, ratio), LINEAR_TAPS, 1, SAMPLE_IN_LINE, &consumed);
        if (!any_lane(consumed.value > (lanes)0.0f)) continue;
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            __global float *at = dye + channel * grid.plane + span.index;
            store(at, load(at) + soot.at[channel] * consumed.value);
        }
    }
}
