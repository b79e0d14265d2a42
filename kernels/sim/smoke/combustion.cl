/* Combustion: fuel F that is hot enough burns at a first-order rate, and turns into heat and soot. Hot gas cools by
 * radiation, with the fourth power of its temperature T (Nguyen, Fedkiw and Jensen 2002):
 *
 *   dF/dt = -rate F smoothstep((T - T_ignition) / IGNITION_SPREAD)
 *   dT/dt = -heat dF/dt - c (T⁴ - T_ambient⁴)
 *
 * The field `temperature` holds T - T_ambient. The gas also expands as it burns: see compute_divergence. */
#include "kernels/core/compute/sample.cl"
#include "kernels/sim/grid/planes.h"
#include "kernels/sim/smoke/combustion.h"

INLINE lanes ignited_share(lanes excess, Combustion combustion)
{
    return ease((excess - combustion.ignition) * (1.0f / IGNITION_SPREAD));
}

/* T⁴ - T_ambient⁴ has T - T_ambient as a factor. That factor is taken implicitly, so cooling cannot overshoot. */
INLINE lanes heated(lanes excess, lanes consumed, Combustion combustion)
{
    const lanes kelvin = greater(excess + combustion.ambient, 0.0f);
    const lanes loss = (kelvin + combustion.ambient) * (kelvin * kelvin + combustion.ambient * combustion.ambient);
    return (excess + consumed * combustion.heat) / (1.0f + combustion.radiation * loss);
}

/* `burnt` receives the fuel that burnt in this step. */
__kernel void burn(__global float *fuel, __global float *temperature, __global float *burnt, Grid grid,
                   Combustion combustion)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        const lanes before = load(fuel + index), excess = load(temperature + index);
        const lanes consumed = before * combustion.share * ignited_share(excess, combustion);
        store(fuel + index, before - consumed);
        store(temperature + index, heated(excess, consumed, combustion));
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

/* The same burning on the dye's grid, where it leaves soot at once. The flame is the fuel that is alight. It lingers
 * for a moment, so that its front stays whole where the heat flickers. */
__kernel void burn_finely(__global float *fire, __global float *dye, Grid grid, Combustion combustion, Triple soot,
                          float afterglow)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        __global float *at = fire + own_span(grid, x).index;
        const lanes excess = load(at + FIRE_TEMPERATURE * grid.plane), flame = load(at + FIRE_FLAME * grid.plane);
        if (!any_lane((excess != 0.0f) | (flame != 0.0f))) continue;
        const lanes fuel = load(at + FIRE_FUEL * grid.plane), alight = fuel * ignited_share(excess, combustion);
        const lanes consumed = alight * combustion.share;
        store(at + FIRE_TEMPERATURE * grid.plane, heated(excess, consumed, combustion));
        store(at + FIRE_FUEL * grid.plane, fuel - consumed);
        store(at + FIRE_FLAME * grid.plane, greater(afterglow * flame, alight));
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            __global float *colour = dye + channel * grid.plane + own_span(grid, x).index;
            if (soot.at[channel] > 0.0f) store(colour, load(colour) + soot.at[channel] * consumed);
        }
    }
}
