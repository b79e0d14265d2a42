/* What lets water play for ever: its level is kept, and its dye fades. */
#include "kernels/sim/lbm/lattice.cl"

#define OVERSHOOT 0.3f /* of a cell's mass, past 0 and 1: enough to convert it, and little to hand on */

/* Raises the free surface by `rise` cells, or lowers it. Only the surface of a body of liquid rises, so that no film
 * or lone drop grows. */
__kernel void shift_surface(TILE_PARAMETERS, float rise)
{
    OPEN_TILE(context);
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        const int looked_at = rise > 0.0f ? CELL_KIND | INTERFACE_NO_LIQUID : CELL_KIND;
        const int_lanes is_surface = (flags_of(load(PLANE(own, PLANE_STATE))) & looked_at) == CELL_INTERFACE;
        if (!any_lane(is_surface)) continue;
        const lanes mass = load(PLANE(own, PLANE_MASS));
        const lanes room = greater(rise > 0.0f ? 1.0f + OVERSHOOT - mass : mass + OVERSHOOT, 0.0f);
        const lanes change = is_surface ? lesser(room, magnitude(rise)) : 0.0f;
        store(PLANE(own, PLANE_MASS), rise > 0.0f ? mass + change : mass - change);
        tally_mass(context, rise > 0.0f ? TALLY_ENTERED : TALLY_LEFT, change);
    }
}

__kernel void fade_dye(TILE_PARAMETERS, float retained)
{
    OPEN_TILE(context);
    FOR_EACH_TILE_SPAN (cell)
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            const Floats dye = PLANE(own_floats(context, cell), layout.colour + channel);
            const lanes faded = retained * load(dye);
            store(dye, magnitude(faded) > 1e-6f ? faded : 0.0f); /* denormal numbers are slow */
        }
}
