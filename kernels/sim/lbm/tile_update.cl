/* What the host asks for every few steps, and the change of time step that may follow. */
#include "kernels/sim/lbm/lattice.cl"
#include "kernels/sim/lbm/step.h"

/* Bits 0, 1 and 2: the tile before, this one and the one after must exist, for a cell that can get this far. */
INLINE int_lanes tiles_reached(Place position, int cell, int axis, lanes travel, int spacing)
{
    const lanes at = to_float(local_coordinate(cell, axis) + (axis == 0 ? LANE_NUMBERS : (int_lanes)0));
    const int_lanes before = at - 1.6f + lesser(travel, 0.0f) <= -1.0f;
    const int_lanes after = at + 1.6f + greater(travel, 0.0f) >= (float)position.tile->size[axis];
    return (before ? (int_lanes)1 : (int_lanes)0) | 1 << spacing |
           (after ? (int_lanes)(1 << 2 * spacing) : (int_lanes)0);
}

/* As in TALLY_LIQUID. */
INLINE int_lanes place_bits(int cell)
{
    const int across = 1 << (TILE_X + local_coordinate(cell, 1)) |
                       (DIMENSIONS == 3 ? 1 << (TILE_X + ROWS_Y + local_coordinate(cell, 2)) : 0);
    return (int_lanes)1 << (local_coordinate(cell, 0) + LANE_NUMBERS) | across;
}

__kernel void survey_tiles(TILE_PARAMETERS, float steps_ahead)
{
    OPEN_TILE(position);
    int_lanes needs = 0, liquid = 0, fastest = 0;
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(position, cell);
        const lanes state = load(PLANE(own, PLANE_STATE));
        const int_lanes is_wet = has_flag(state, CELL_WET), is_taken = is_wet | holds_mass(state);
        if (!any_lane(is_taken)) continue;
        const Point velocity = velocity_of(PLANE(own, layout.moments));
        const int_lanes is_lone = (flags_of(state) & (CELL_KIND | SURFACE_LONE)) == (CELL_SURFACE | SURFACE_LONE);

        /* The three sets of bits do not overlap, so their product has a bit for each combination. */
        int_lanes reached = DIMENSIONS == 3 ? 1 : 1 << 9;
        FOR_EACH_AXIS (axis)
            reached *= tiles_reached(position, cell, axis,
                                     is_lone  ? 0.0f
                                     : is_wet ? steps_ahead * velocity.at[axis]
                                              : 0.0f,
                                     axis == 0   ? 1
                                     : axis == 1 ? 3
                                                 : 9);
        needs |= is_taken ? reached : 0;

        /* Spray and cells that are nearly empty may be too fast without harm, so they do not set the step. */
        const lanes squares = squared_length(velocity);
        const lanes counted = is_wet ? (is_lone | (state < 0.5f) ? 0.0f * squares : squares) : 0.0f;
        fastest = GREATER_OF(fastest, as_int_lanes(counted) & 0x7fffffff);
        liquid |= is_kind(state, CELL_LIQUID) ? place_bits(cell) : 0;
    }
    if (!bits_of_lanes(needs)) return;
    atomic_or(position.tally + TALLY_NEEDS, bits_of_lanes(needs));
    atomic_or(position.tally + TALLY_LIQUID, bits_of_lanes(liquid));
    atomic_max(position.tally + TALLY_FASTEST, greatest_whole_lane(fastest));
}

__kernel void find_shallows(TILE_PARAMETERS, Ground ground)
{
    OPEN_TILE(position);
    int_lanes shallow = 0;
    FOR_EACH_TILE_SPAN (cell) {
        const lanes state = load(PLANE(own_floats(position, cell), PLANE_STATE));
        int_lanes is_obstacle = is_kind(state, CELL_SOLID);
        FOR_EACH_AXIS (axis) {
            const int_lanes at = coordinate(world_span(position, cell), axis);
            is_obstacle &= (at >= ground.low[axis]) & (at < ground.high[axis]);
        }
        shallow |= is_obstacle | is_kind(state, CELL_SURFACE) | holds_mass(state) ? place_bits(cell) : 0;
    }
    if (bits_of_lanes(shallow)) atomic_or(position.tally + TALLY_SHALLOW, bits_of_lanes(shallow));
}

/* The step becomes `factor` times as long. Each cell keeps its density and mass (Thürey 2007). */
__kernel void rescale_tiles(TILE_PARAMETERS, float factor)
{
    OPEN_TILE(position);
    FOR_EACH_TILE_SPAN (span) {
        const Floats own = own_floats(position, span);
        const lanes state = load(PLANE(own, PLANE_STATE));
        const int_lanes is_solid = is_kind(state, CELL_SOLID);
        if (any_lane(has_flag(state, CELL_WET))) {
            Cell cell = cell_of(PLANE(own, layout.moments));
            FOR_EACH_AXIS (axis) {
                cell.velocity.at[axis] *= factor;
                cell.normal[axis] *= factor;
                if (axis < SHEARS) cell.shear[axis] *= factor;
            }
            change_moments(PLANE(own, layout.moments), cell, has_flag(state, CELL_WET));
        }
        if (!any_lane(is_solid)) continue;
        FOR_EACH_AXIS (axis) {
            const Floats flow = PLANE(own, MOMENT_FLOW + axis);
            const lanes moved =
                is_solid ? factor * load(PLANE(flow, layout.moments)) : load(PLANE(flow, layout.moments));
            store(PLANE(flow, layout.moments), moved);
            store(PLANE(flow, layout.next_moments), moved);
        }
    }
}
