/* The pressure of the air's pockets, in each step. The gas is ideal and keeps its temperature, so by Boyle's law
 *
 *     p - p_atmosphere = p_atmosphere (gas - V) / V,
 *
 * and the free surface imposes that. Between two labellings V follows the fills of the interface cells. */
#include "kernels/sim/lbm/air_labels.cl"

#define MAX_AIR_DELTA_RHO 0.1f
/* A pocket's surface gives way by about δρ / √3 in a step, which must not overshoot. So the V that divides is at least
 * this × the atmosphere's δρ × the area. That softens only air which is stiffer than the lattice's water. */
#define LEAST_DEPTH 1.5f

/* A cell that the surface has reached since the labelling may have no label, and takes that of an open neighbour. */
INLINE int_lanes labels_of_span(TileContext context, int cell, __global const int *labels, Grid grid,
                                int_lanes is_wanted)
{
    const Span span = world_span(context, cell);
    if (!is_on_grid(grid, span)) return OPEN_AIR;
    int_lanes own = load_ints(labels + span_at(grid, span.at[0], span.at[1], span.at[2]).index);
    own = GREATER_OF(own, -own);
    if (any_lane(is_wanted & (own == NO_AIR))) {
        const Neighbourhood around = look_around(context, cell);
        int_lanes beside = NO_AIR;
        FOR_EACH_LINK (direction, DIRECTIONS) {
            const LatticeVector e = lattice_vector(direction);
            const int_lanes next = load_ints(
                labels + span_at(grid, span.at[0] + e.at[0], span.at[1] + e.at[1], span.at[2] + e.at[2]).index);
            beside = is_kind(plane_at(&around, PLANE_STATE, e), CELL_SOLID)
                         ? beside
                         : GREATER_OF(beside, GREATER_OF(next, -next));
        }
        own = own == NO_AIR ? beside : own;
    }
    return is_wanted & (own < MAX_POCKETS) ? own : NO_AIR;
}

/* Follows the first pass. Adds up how much liquid has entered each pocket. */
__kernel void measure_inflow(TILE_PARAMETERS, __global int *inflows, __global const int *labels, Grid grid)
{
    OPEN_TILE(context);
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        const lanes state = load(PLANE(own, PLANE_STATE));
        const int_lanes is_interface = is_kind(state, CELL_INTERFACE);
        if (any_lane(is_interface))
            add_by_pocket(inflows, 1, 0, labels_of_span(context, cell, labels, grid, is_interface),
                          fill_of(load(PLANE(own, PLANE_PENDING))) - fill_of(state));
    }
}

/* Takes and clears the inflows. `atmosphere` is its pressure as a δρ. */
__kernel void update_pockets(__global Pocket *pockets, __global int *inflows, float atmosphere, float seconds)
{
    const int label = get_global_id(0);
    Pocket pocket = pockets[label];
    pocket.volume += seconds * pocket.growth - fixed_sum_value(inflows + 2 * label);
    const float depth = LEAST_DEPTH * atmosphere * pocket.area + 1.0f;
    pocket.delta_rho =
        label < FIRST_POCKET ? 0.0f : atmosphere * (pocket.gas - pocket.volume) / GREATER_OF(pocket.volume, depth);
    pockets[label] = pocket;
    inflows[2 * label] = inflows[2 * label + 1] = 0;
}

/* Writes the gas's δρ for the first pass, on top of the Laplace pressure if there is any. Cells that may become
 * interface in this step get it too. */
__kernel void impose_air_pressure(TILE_PARAMETERS, __global const Pocket *pockets, __global const int *labels,
                                  Grid grid, int has_tension)
{
    OPEN_TILE(context);
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        const lanes state = load(PLANE(own, PLANE_STATE));
        const int_lanes is_interface = is_kind(state, CELL_INTERFACE);
        int_lanes left = labels_of_span(context, cell, labels, grid, is_interface | is_kind(state, CELL_GAS));
        lanes delta_rho = 0.0f;
        for (int label; (label = greatest_whole_lane(left)) >= FIRST_POCKET; left = left == label ? 0 : left)
            delta_rho = left == label ? (lanes)pockets[label].delta_rho : delta_rho;
        count_clamps(context, is_interface & (magnitude(delta_rho) > MAX_AIR_DELTA_RHO));
        delta_rho = within(delta_rho, -MAX_AIR_DELTA_RHO, MAX_AIR_DELTA_RHO);
        if (has_tension) delta_rho += is_interface ? load(PLANE(own, layout.tension)) : 0.0f;
        store(PLANE(own, layout.tension), delta_rho);
    }
}
