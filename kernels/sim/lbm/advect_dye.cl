/* Advects the dye as a passive scalar. */
#include "kernels/sim/lbm/lattice.cl"

/* Advances the dye d by `steps` time steps. Along each axis, with the Courant number c = steps |u|,
 *
 *     d ← d + c (d_up - d) - c (1 - c) (d_up - 2 d + d_down) / 4,
 *
 * which is halfway between first-order upwind and Lax and Wendroff (1960). The result is clamped to the range of the
 * cell and its upwind neighbours. A dry neighbour counts as having the cell's own value. */
__kernel ANY_GROUP void advect_dye(TILE_PARAMETERS, float steps)
{
    OPEN_TILE(context);
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        if (!any_lane(has_flag(load(PLANE(own, PLANE_STATE)), CELL_WET))) continue;
        const Neighbourhood around = look_around(context, cell);
        const Point velocity = velocity_of(PLANE(own, layout.moments));
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            const lanes dye = load(PLANE(own, layout.colour + channel));
            lanes next = dye, low = dye, high = dye;
            FOR_EACH_AXIS (axis) {
                lanes sides[2];
                UNROLLED_FOR (int side = 0; side < 2; side++) {
                    LatticeVector e = {{0, 0, 0}};
                    e.at[axis] = 2 * side - 1;
                    sides[side] = has_flag(plane_at(&around, PLANE_STATE, e), CELL_WET)
                                      ? plane_at(&around, layout.colour + channel, e)
                                      : dye;
                }
                const lanes displacement = steps * velocity.at[axis], courant = magnitude(displacement);
                const lanes upwind = displacement > 0.0f ? sides[0] : sides[1],
                            downwind = displacement > 0.0f ? sides[1] : sides[0];
                /* With the full Lax-Wendroff correction, the scheme's dispersion would show as stripes. */
                next +=
                    courant * (upwind - dye) - 0.25f * courant * (1.0f - courant) * (upwind - 2.0f * dye + downwind);
                low = lesser(upwind, low);
                high = greater(upwind, high);
            }
            store(PLANE(own, layout.next_colour + channel), within(next, low, high));
        }
    }
}
