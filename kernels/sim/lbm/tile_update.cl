/* The kernels of the tile update, which runs every few steps: what the host needs to allocate tiles, to refine, and
 * to meet the CFL condition. */
#include "kernels/sim/lbm/lattice.cl"
#include "kernels/sim/lbm/parameters.h"
#include "kernels/sim/lbm/prefetch.cl"
#include "kernels/sim/lbm/rescale.cl"
#include "kernels/sim/lbm/tile_list.cl"

/* Returns which tiles along an axis must exist, for a cell whose liquid may move by `travel` cells before the next
 * update. The bits 0, `spacing` and 2 × `spacing` stand for the tile before, this tile and the tile after. */
INLINE int_lanes tiles_reached(TileContext context, int cell, int axis, lanes travel, lanes margin, int spacing)
{
    const lanes at = to_float(local_coordinate(cell, axis) + (axis == 0 ? LANE_NUMBERS : (int_lanes)0));
    const int_lanes before = at - margin + lesser(travel, 0.0f) <= -1.0f;
    const int_lanes after = at + margin + greater(travel, 0.0f) >= (float)context.tile->size[axis];
    return (before ? (int_lanes)1 : (int_lanes)0) | 1 << spacing |
           (after ? (int_lanes)(1 << 2 * spacing) : (int_lanes)0);
}

/* Returns the bits of the cells' x, y and z, as in TALLY_LIQUID. */
INLINE int_lanes coordinate_bits(int cell)
{
    const int across = 1 << (TILE_X + local_coordinate(cell, 1)) |
                       (DIMENSIONS == 3 ? 1 << (TILE_X + ROWS_Y + local_coordinate(cell, 2)) : 0);
    return (int_lanes)1 << (local_coordinate(cell, 0) + LANE_NUMBERS) | across;
}

#define MAX_HEAD 1024.0f /* cells, so that a tile's squares fit in an int */

INLINE int sum_of_whole_lanes(int_lanes value)
{
    FOLD_LANES(int, value, SUM_OF);
}

/* Fills in TALLY_NEEDS, TALLY_LIQUID, TALLY_FASTEST, TALLY_HEAD and TALLY_HEAD_SQUARED. The needs look `steps_ahead`;
 * for an isolated cell, whose velocity says little of where it goes, they look only across the `lag` until the host
 * acts. A moving obstacle uncovers a whole cell at once, however slow it is, so with `solids_move` they look a cell
 * further there. */
__kernel void measure_tiles(TILE_PARAMETERS, float steps_ahead, float lag, int solids_move, float head_per_delta_rho)
{
    OPEN_TILE(context);
    int_lanes needs = 0, liquid = 0, fastest = 0, heads = 0, squared_heads = 0;
    prefetch_wet_rows(context, layout.moments, MOMENT_SHEAR);
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        const lanes state = load(PLANE(own, PLANE_STATE));
        const int_lanes is_wet = has_flag(state, CELL_WET), is_taken = is_wet | has_excess_mass(state);
        if (!any_lane(is_taken)) continue;
        const Point velocity = velocity_of(PLANE(own, layout.moments));
        const int_lanes is_isolated =
            (flags_of(state) & (CELL_KIND | INTERFACE_NO_LIQUID)) == (CELL_INTERFACE | INTERFACE_NO_LIQUID);

        const lanes margin = is_wet & has_flag(state, WET_BY_SOLID) ? (lanes)(1.6f + solids_move) : (lanes)1.6f;

        /* With the spacings 1, 3 and 9, the product of the three masks has bit x + 3 y + 9 z for each combination. */
        int_lanes reached = DIMENSIONS == 3 ? 1 : 1 << 9;
        FOR_EACH_AXIS (axis) {
            const lanes travel = is_wet ? (is_isolated ? (lanes)lag : (lanes)steps_ahead) * velocity.at[axis] : 0.0f;
            reached *= tiles_reached(context, cell, axis, travel, margin, axis == 0 ? 1 : axis == 1 ? 3 : 9);
        }
        needs |= (is_taken ? reached : 0) | (is_airborne(state) ? (int_lanes)HAS_AIRBORNE_CELLS : (int_lanes)0);

        /* Isolated and nearly empty cells may be too fast without harm, so only a NaN of theirs counts. */
        const lanes squares = squared_length(velocity);
        const lanes counted = is_wet ? (is_isolated | (state < 0.5f) ? 0.0f * squares : squares) : 0.0f;
        fastest = GREATER_OF(fastest, as_int_lanes(counted) & 0x7fffffff);
        liquid |= is_kind(state, CELL_LIQUID) ? coordinate_bits(cell) : 0;
        const lanes delta_rho = is_kind(state, CELL_LIQUID) ? delta_rho_of(PLANE(own, layout.moments)) : 0.0f;
        const int_lanes head = to_int(within(delta_rho * head_per_delta_rho + 0.25f, 0.0f, MAX_HEAD));
        /* Where the dynamic pressure could explain δρ, it says less of the depth. */
        const int_lanes weighted = 3.0f * squares > delta_rho ? head : 4 * head;
        heads += weighted;
        squared_heads += weighted * head;
    }
    if (!bits_of_lanes(needs)) return;
    atomic_or(context.tally + TALLY_NEEDS, bits_of_lanes(needs));
    atomic_or(context.tally + TALLY_LIQUID, bits_of_lanes(liquid));
    atomic_max(context.tally + TALLY_FASTEST, greatest_whole_lane(fastest));
    atomic_add(context.tally + TALLY_HEAD, sum_of_whole_lanes(heads));
    atomic_add(context.tally + TALLY_HEAD_SQUARED, sum_of_whole_lanes(squared_heads));
}

/* Fills in TALLY_REFINE, the cells that must stay on the finest level. */
__kernel void flag_refinement(TILE_PARAMETERS, LbmDomain domain)
{
    OPEN_TILE(context);
    int_lanes flagged = 0;
    FOR_EACH_TILE_SPAN (cell) {
        const lanes state = load(PLANE(own_floats(context, cell), PLANE_STATE));
        int_lanes is_obstacle = is_kind(state, CELL_SOLID);
        FOR_EACH_AXIS (axis) {
            const int_lanes at = coordinate(world_span(context, cell), axis);
            is_obstacle &= (at >= domain.low[axis]) & (at < domain.high[axis]);
        }
        flagged |= is_obstacle | is_kind(state, CELL_INTERFACE) | has_excess_mass(state) ? coordinate_bits(cell) : 0;
    }
    if (bits_of_lanes(flagged)) atomic_or(context.tally + TALLY_REFINE, bits_of_lanes(flagged));
}
