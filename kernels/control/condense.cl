/* Water condenses on its surface inside the target, and evaporates from it outside. */
#include "kernels/control/push.cl"
#include "kernels/water/lattice.cl"

/* The rates are in cells of water in a step, and `level` is in cells. Under it nothing evaporates. */
__kernel void condense_water(TILE_PARAMETERS, __global const float *wish, Grid nodes, int block, float condensation,
                             float evaporation, float level)
{
    OPEN_TILE(place);
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(place, cell);
        const int_lanes is_surface = is_kind(load(PLANE(own, PLANE_STATE)), CELL_SURFACE);
        if (!any_lane(is_surface)) continue;
        const Span span = world_span(place, cell);
        Sample cover;
        sample(wish, nodes, among_nodes(nodes, block, span, -1), LINEAR_TAPS, 1, LOOK_IN_LINE, &cover);
        const lanes inward = within(2.0f * cover.value - 1.0f, -1.0f, 1.0f);
        const lanes mass = load(PLANE(own, PLANE_MASS));
        /* A cell empties only once its mass is a little below zero. */
        const lanes loss =
            span.at[1] < level ? (lanes)0.0f : lesser(-inward * evaporation, greater(mass + 0.05f, 0.0f));
        const lanes gained = is_surface & (inward > 0.0f) ? inward * condensation : 0.0f;
        const lanes lost = is_surface & (inward < 0.0f) ? loss : 0.0f;
        store(PLANE(own, PLANE_MASS), mass + gained - lost);
        tally_mass(place, TALLY_ENTERED, gained);
        tally_mass(place, TALLY_LEFT, lost);
    }
}
