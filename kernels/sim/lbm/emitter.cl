/* An emitter with a velocity. Each step adds the mass u A, for the speed u and the silhouette's area A, to the cells of
 * its inlet, and gives that velocity to all liquid in the shape. So the flow is exact in air and under water, whatever
 * cells the shape covers. Like a brush, it acts on the pending state. */
#include "kernels/sim/lbm/brush_span.cl"
#include "kernels/sim/lbm/hydrostatics.cl"
#include "kernels/sim/lbm/inlet.cl"

#define MOST_RELIEF 0.05f /* the negative excess mass that may wait in a cell with no surface beside it */
#define MOST_DEFICIT 0.1f /* the negative mass at which an interface cell of the inlet is no longer driven */

INLINE lanes inlet_area(__global const int *areas, InletBox box, Span span)
{
    int_lanes index = 0, is_in_box = -1;
    int stride = 1;
    FOR_EACH_AXIS (axis) {
        const int_lanes at = coordinate(span, axis) - box.low[axis];
        is_in_box &= (at >= 0) & (at < box.cells[axis]);
        index += at * stride;
        stride *= box.cells[axis];
    }
    if (!any_lane(is_in_box)) return 0.0f;
    const lanes bits = gather((__global const float *)areas, is_in_box ? index : (int_lanes)0);
    return is_in_box ? to_float(as_int_lanes(bits)) * box.area_unit : 0.0f;
}

/* Returns the least δρ of the liquid across the cell's faces, a step ago. The cell's own is raised by its doses. */
INLINE lanes ambient_delta_rho(const Neighbourhood *around, TileLayout layout, lanes own_delta_rho)
{
    lanes least = own_delta_rho;
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const LatticeVector e = lattice_vector(direction);
        if (axes_in(e) != 1) continue;
        const int_lanes is_wet = has_flag(plane_at(around, PLANE_STATE, e), CELL_WET);
        least = is_wet ? lesser(least, delta_rho_at(around, layout.next_moments, e)) : least;
    }
    return least;
}

/* Returns the side (2 × axis, + 1 for the high one) from which the velocity comes most nearly. */
INLINE int upstream_side(LbmBrush brush)
{
    int side = 0;
    float greatest = 0.0f;
    FOR_EACH_AXIS (axis) {
        const float speed = GREATER_OF(brush.velocity[axis], -brush.velocity[axis]);
        if (speed > greatest) side = 2 * axis + (brush.velocity[axis] < 0.0f);
        greatest = GREATER_OF(greatest, speed);
    }
    return side;
}

/* An interface cell takes the dose as mass, and a liquid cell as density. Above the ambient δρ `stall` it takes none,
 * or a sealed tank would be compressed without end. */
INLINE void emit_span(TileContext context, int span, TileLayout layout, LbmBrush brush, lanes dose, float stall,
                      int_lanes is_fed)
{
    const Floats own = own_floats(context, span);
    const lanes pending = load(PLANE(own, PLANE_PENDING));
    const int_lanes is_new = is_fed & is_kind(pending, CELL_GAS), is_liquid = is_fed & is_kind(pending, CELL_LIQUID);
    const int_lanes is_submerged = is_liquid & (dose > 0.0f);
    LbmCell cell = cell_of(PLANE(own, layout.moments));
    /* In whole units of the tally, which would otherwise round a steady dose the same way in every step. */
    dose = is_fed ? round_down(dose * TALLY_UNIT + 0.5f) * (1.0f / TALLY_UNIT) : 0.0f;
    int_lanes is_backed = 0, draws_on_surface = 0;
    if (any_lane(is_submerged)) {
        const Neighbourhood around = look_around(context, span);
        const lanes behind = plane_toward(&around, PLANE_STATE, upstream_side(brush));
        is_backed = is_submerged & is_kind(behind, CELL_LIQUID);
        draws_on_surface = is_submerged & is_kind(behind, CELL_INTERFACE);
        const int_lanes stalls = is_submerged & (ambient_delta_rho(&around, layout, cell.delta_rho) > stall);
        count_clamps(context, stalls);
        dose = stalls ? 0.0f : dose;
    }
    tally_mass(context, TALLY_ENTERED, dose);
    /* A liquid cell with the surface behind it is fed from there already. Its dose repays that, as excess mass, or a
     * jet would start with a surge. */
    const lanes repaid = draws_on_surface ? dose : 0.0f;
    cell.delta_rho = is_new ? 0.0f : cell.delta_rho + (is_liquid ? dose - repaid : 0.0f);
    /* Whole cells push out more than a thinner emitter gives, and the tension would hold the jet back. So it is
     * relieved, and a liquid cell hands the mass that this takes to the surface, as negative excess. */
    const lanes held = load(PLANE(own, PLANE_MASS));
    const lanes relief = is_fed & ((is_liquid == 0) | (held > -MOST_RELIEF)) ? greater(-cell.delta_rho, 0.0f) : 0.0f;
    cell.delta_rho += relief;
    /* A cell of the inlet with liquid behind it gets only the dose's momentum. With the full velocity it would draw
     * that liquid in too, which the cells ahead have no room for. So does an interface cell that has run dry, or it
     * would push out water that it does not have. */
    const lanes driven = is_backed ? 0.0f : is_liquid ? 1.0f : saturate(1.0f + held / MOST_DEFICIT);
    blend_velocity(&cell, brush, greater(driven, dose / (1.0f + dose)));
    change_moments(PLANE(own, layout.moments), cell, is_fed);

    const lanes mass = held + (is_liquid ? repaid - relief : dose);
    store(PLANE(own, PLANE_MASS), mass);
    /* A cell of the inlet stays wet, so that a thin flow gathers there until it fills a cell. An overdrawn one may
     * empty, and stays gas until its neighbours have taken the deficit. */
    const int_lanes flags = flags_of(pending), is_wetted = (dose > 0.0f) & !is_liquid & !(is_new & (mass < 0.0f));
    const int_lanes kept = is_new | (flags == (CELL_INTERFACE | CONVERT_EMPTY)) ? (int_lanes)0 : flags;
    const lanes fill = mass / greater(1.0f + cell.delta_rho, MIN_DENSITY);
    const lanes flagged =
        as_lanes(as_int_lanes(pending) | (is_liquid & (relief + repaid > 0.0f) ? LIQUID_HAS_EXCESS : (int_lanes)0));
    store(PLANE(own, PLANE_PENDING), is_wetted ? state_of(fill, CELL_INTERFACE | kept) : flagged);
}

__kernel void emit_tiles(TILE_PARAMETERS, __global const Shape *shapes, LbmBrush brush, __global const int *areas,
                         InletBox box, float cell_size, float sealed, int stamp)
{
    OPEN_TILE(context);
    const int sides[3] = {TILE_X, ROWS_Y, ROWS_Z};
    float squares = 0.0f;
    FOR_EACH_AXIS (axis) {
        const int from = context.tile->corner[axis] - box.low[axis];
        if (from >= box.cells[axis] || from + sides[axis] <= 0) return;
        squares += brush.velocity[axis] * brush.velocity[axis];
    }
    const float speed = sqrt(squares);
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        const Span span = world_span(context, cell);
        const Point centre = place_of(span, -1, (Triple){{cell_size, cell_size, cell_size}});
        const lanes pending = load(PLANE(own, PLANE_PENDING)), dose = speed * inlet_area(areas, box, span);
        const int_lanes is_inside = stored_distance(shapes, brush.shape, centre, cell_size) <= 0.0f;
        const int_lanes is_wet = has_flag(pending, CELL_WET);
        const int_lanes is_fed = (is_inside & is_wet) | ((dose > 0.0f) & (is_wet | is_open_gas(pending)));
        if (!any_lane(is_fed)) continue;
        emit_span(context, cell, layout, brush, dose, stall_delta_rho(sealed, speed), is_fed);
        dye_span(own, layout, shapes, brush, centre, is_fed);
        stamp_header(context, HEADER_ACTIVE, stamp);
    }
}
