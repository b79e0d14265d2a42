/* Water condenses on its interface cells inside the target, and evaporates from those outside.
 *
 * An interface cell's mass relaxes toward a value that rises with the target's coverage, and that passes full and empty
 * only a little. Rates that depended only on the side of the target's edge would fill and empty the cells there in
 * turns, and mass would pile up in them. */
#include "kernels/sim/control/interpolate.cl"
#include "kernels/sim/lbm/lattice.cl"

#define OVERSHOOT 0.3f      /* of the wanted mass, past 0 and 1 */
#define FULL_COVERAGE 0.87f /* a limb two nodes wide has little more coverage between its nodes */
#define GRIP 4.0f           /* an interface cell stops when 1 / GRIP of a cell's mass is exchanged in it */

/* Nothing is scattered within this many cells above the pool, or the pool's waves would feed themselves. */
#define SPLASH_CELLS 4.0f

/* Condensed water has no momentum, so it slows its cell. Without that, a stream could fall for ever through the surface
 * that condensation holds in place. Water that the target has left behind gets a random velocity. */
INLINE void change_interface_velocity(Floats moments, Span span, lanes rest, int_lanes is_stranded, Condensation rates)
{
    if (!any_lane((rest > 0.0f) | is_stranded)) return;
    LbmCell cell = cell_of(moments);
    uint_lanes bits = rates.seed;
    FOR_EACH_AXIS (axis) bits = hash_mix(bits + as_uint_lanes(coordinate(span, axis)));
    FOR_EACH_AXIS (axis) {
        const lanes kick = rates.scatter * (2.0f * hash_unit(bits + (uint)axis) - 1.0f);
        cell.velocity.at[axis] =
            is_stranded ? blend(cell.velocity.at[axis], kick, 0.5f) : (1.0f - rest) * cell.velocity.at[axis];
        cell.normal[axis] *= 1.0f - rest;
        if (axis < SHEARS) cell.shear[axis] *= 1.0f - rest;
    }
    change_moments(moments, cell, (rest > 0.0f) | is_stranded);
}

__kernel void condense_water(TILE_PARAMETERS, __global const float *target_field, Grid nodes, int block,
                             Condensation rates)
{
    OPEN_TILE(context);
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        const int_lanes is_surface = is_kind(load(PLANE(own, PLANE_STATE)), CELL_INTERFACE);
        if (!any_lane(is_surface)) continue;
        const Span span = world_span(context, cell);
        Sample coverage;
        sample(target_field, nodes, node_coordinates(nodes, block, span, -1), LINEAR_TAPS, 1, SAMPLE_IN_LINE,
               &coverage);
        const lanes wanted = blend(-OVERSHOOT, 1.0f + OVERSHOOT, saturate(coverage.value * (1.0f / FULL_COVERAGE)));
        const lanes mass = load(PLANE(own, PLANE_MASS));
        const float evaporation = span.at[1] < rates.level ? 0.0f : rates.evaporation;
        /* Overfull cells evaporate even in the pool, where mass would gather under the cells that keep emptying. */
        const lanes limited_change = within(wanted - mass, -evaporation, rates.condensation);
        const lanes change = is_surface ? lesser(limited_change, 1.0f + OVERSHOOT - mass) : 0.0f;
        if (!any_lane(change != 0.0f)) continue;
        store(PLANE(own, PLANE_MASS), mass + change);
        tally_mass(context, TALLY_ENTERED, greater(change, 0.0f));
        tally_mass(context, TALLY_LEFT, greater(-change, 0.0f));

        const bool scatters = rates.scatter > 0.0f && span.at[1] > rates.level + SPLASH_CELLS;
        const int_lanes is_stranded = scatters ? is_surface & (coverage.value == 0.0f) : (int_lanes)0;
        const lanes rest = coverage.value > 0.0f ? lesser(GRIP * magnitude(change), 1.0f) : 0.0f;
        change_interface_velocity(PLANE(own, layout.moments), span, rest, is_stranded, rates);
    }
}
