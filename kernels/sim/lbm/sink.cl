/* A sink is an open boundary within the domain. Its cells are gas that drains, like those beyond an open wall, so the
 * liquid beside them flows out under its own pressure and never enters them. Like a brush, it acts on the pending
 * state. */
#include "kernels/sim/lbm/brush_span.cl"
#include "kernels/sim/lbm/walls.cl"

/* Removes what the cells hold. The conversion flag exposes the liquid beside them. */
__kernel void open_sink(TILE_PARAMETERS, __global const Shape *shapes, LbmBrush brush, float size, int stamp)
{
    OPEN_TILE(context);
    if (!reaches_tile(shapes, brush, context.tile, size)) return;
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        const Point centre = place_of(world_span(context, cell), -1, (Triple){{size, size, size}});
        const lanes pending = load(PLANE(own, PLANE_PENDING)), mass = load(PLANE(own, PLANE_MASS));
        const int_lanes is_cleared =
            (has_flag(pending, CELL_WET) | is_open_gas(pending) | (is_kind(pending, CELL_GAS) & (mass != 0.0f))) &
            (brush_distance(shapes, brush, centre, size) <= 0.0f);
        if (!any_lane(is_cleared)) continue;
        tally_mass(context, TALLY_LEFT, drain(own, layout, is_cleared));
        store_where(PLANE(own, PLANE_PENDING), state_of(0.0f, GAS_DRAINS | CONVERT_EMPTY), is_cleared);
        stamp_header(context, HEADER_ACTIVE, stamp);
        stamp_header(context, HEADER_CONVERTING, stamp);
    }
}

/* Makes the cells of all sinks plain gas. Those that still act open theirs again in the same step. */
__kernel void close_sinks(TILE_PARAMETERS, LbmDomain domain, int stamp)
{
    OPEN_TILE(context);
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        const lanes pending = load(PLANE(own, PLANE_PENDING));
        int_lanes closes = (flags_of(pending) & (CELL_KIND | GAS_DRAINS)) == GAS_DRAINS;
        if (!any_lane(closes)) continue;
        closes &= wall_cells_of(domain, world_span(context, cell), false).is_outflow == 0.0f;
        store(PLANE(own, PLANE_PENDING), closes ? as_lanes(as_int_lanes(pending) & ~GAS_DRAINS) : pending);
        if (any_lane(closes)) stamp_header(context, HEADER_ACTIVE, stamp);
    }
}
