/* Water condenses on its surface inside the target, and evaporates from it outside.
 *
 * A surface cell's mass moves toward a wanted value that rises with the cover, and passes full and empty only a little.
 * Rates that went by the side alone would fill and empty the cells at the target's edge in turns, and mass would pile
 * up in them. */
#include "kernels/sim/control/push.cl"
#include "kernels/sim/lbm/lattice.cl"

#define OVERSHOOT 0.3f   /* of the wanted mass, past 0 and 1 */
#define FULL_COVER 0.87f /* a limb two nodes wide has little more, between its nodes */
#define GRIP 4.0f        /* a surface cell stops when 1 / GRIP of a cell is exchanged in it */
#define SPLASH_CELLS                                                                                                   \
    4.0f /* above the pool's level, in which nothing is scattered, or its waves would feed themselves */

/* Where water has condensed it comes to rest, since what is added has no momentum. Without that, the pinned surface
 * would let a stream fall through it for ever. Water that the target has left behind is stirred at random. */
INLINE void move_surface(Floats moments, Span span, lanes rest, int_lanes is_stranded, Condensing condensing)
{
    if (!any_lane((rest > 0.0f) | is_stranded)) return;
    LbmCell cell = cell_of(moments);
    uint_lanes bits = condensing.seed;
    FOR_EACH_AXIS (axis) bits = hash_mix(bits + as_uint_lanes(coordinate(span, axis)));
    FOR_EACH_AXIS (axis) {
        const lanes kick = condensing.scatter * (2.0f * hash_unit(bits + (uint)axis) - 1.0f);
        cell.velocity.at[axis] =
            is_stranded ? blend(cell.velocity.at[axis], kick, 0.5f) : (1.0f - rest) * cell.velocity.at[axis];
        cell.normal[axis] *= 1.0f - rest;
        if (axis < SHEARS) cell.shear[axis] *= 1.0f - rest;
    }
    change_moments(moments, cell, (rest > 0.0f) | is_stranded);
}

__kernel void condense_water(TILE_PARAMETERS, __global const float *wish, Grid nodes, int block, Condensing condensing)
{
    OPEN_TILE(position);
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(position, cell);
        const int_lanes is_surface = is_kind(load(PLANE(own, PLANE_STATE)), CELL_SURFACE);
        if (!any_lane(is_surface)) continue;
        const Span span = world_span(position, cell);
        Sample cover;
        sample(wish, nodes, among_nodes(nodes, block, span, -1), LINEAR_TAPS, 1, LOOK_IN_LINE, &cover);
        const lanes wanted = blend(-OVERSHOOT, 1.0f + OVERSHOOT, unit_range(cover.value * (1.0f / FULL_COVER)));
        const lanes mass = load(PLANE(own, PLANE_MASS));
        const float evaporation = span.at[1] < condensing.level ? 0.0f : condensing.evaporation;
        /* What is overfull evaporates even in the pool, where it would gather under the cells that keep emptying. */
        const lanes paced = within(wanted - mass, -evaporation, condensing.condensation);
        const lanes change = is_surface ? lesser(paced, 1.0f + OVERSHOOT - mass) : 0.0f;
        if (!any_lane(change != 0.0f)) continue;
        store(PLANE(own, PLANE_MASS), mass + change);
        tally_mass(position, TALLY_ENTERED, greater(change, 0.0f));
        tally_mass(position, TALLY_LEFT, greater(-change, 0.0f));

        const bool scatters = condensing.scatter > 0.0f && span.at[1] > condensing.level + SPLASH_CELLS;
        const int_lanes is_stranded = scatters ? is_surface & (cover.value == 0.0f) : (int_lanes)0;
        const lanes rest = cover.value > 0.0f ? lesser(GRIP * magnitude(change), 1.0f) : 0.0f;
        move_surface(PLANE(own, layout.moments), span, rest, is_stranded, condensing);
    }
}
