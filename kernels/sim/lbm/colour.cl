/* Carries the dye with the water. */
#include "kernels/sim/lbm/lattice.cl"

/* Lax and Wendroff's scheme, kept between the cell and its upwind neighbours. Dry neighbours count as the cell itself.
 */
__kernel void carry_colour(TILE_PARAMETERS, float steps)
{
    OPEN_TILE(position);
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(position, cell);
        if (!any_lane(has_flag(load(PLANE(own, PLANE_STATE)), CELL_WET))) continue;
        const Around around = look_around(position, cell);
        const Point velocity = velocity_of(PLANE(own, layout.moments));
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            const lanes dye = load(PLANE(own, layout.colour + channel));
            lanes next = dye, low = dye, high = dye;
            FOR_EACH_AXIS (axis) {
                lanes sides[2];
                UNROLLED_FOR (int side = 0; side < 2; side++) {
                    Step e = {{0, 0, 0}};
                    e.at[axis] = 2 * side - 1;
                    sides[side] = has_flag(plane_at(&around, PLANE_STATE, e), CELL_WET)
                                      ? plane_at(&around, layout.colour + channel, e)
                                      : dye;
                }
                const lanes way = steps * velocity.at[axis], far = magnitude(way);
                const lanes upwind = way > 0.0f ? sides[0] : sides[1], downwind = way > 0.0f ? sides[1] : sides[0];
                /* Half of the correction: in full, its ripples would show as stripes. */
                next += far * (upwind - dye) - 0.25f * far * (1.0f - far) * (upwind - 2.0f * dye + downwind);
                low = lesser(upwind, low);
                high = greater(upwind, high);
            }
            store(PLANE(own, layout.next_colour + channel), within(next, low, high));
        }
    }
}
