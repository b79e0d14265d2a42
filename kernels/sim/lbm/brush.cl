/* Pours, drains and pushes: pointer strokes, pumps, and emitters that have no velocity. A brush acts on the pending
 * state between the two passes of a step, so the conversion pass closes the interface layer round whatever it adds or
 * removes. */
#include "kernels/sim/lbm/brush_span.cl"

/* Pours liquid, and returns the mass added. Gas and interface cells are topped up to full, which replaces what has
 * flowed out. Under water, the cells at the brush's upstream face gain density instead, until they stall; without
 * that source term the brush would only be a pump. */
INLINE lanes pour(Floats own, TileLayout layout, __global const Shape *shapes, LbmBrush brush, Point centre,
                  float cell_size, float sealed, int_lanes inside)
{
    const lanes pending = load(PLANE(own, PLANE_PENDING)), mass = load(PLANE(own, PLANE_MASS));
    const int_lanes is_new = inside & is_open_gas(pending);
    if (brush.fills_only_air) inside = is_new;
    const int_lanes is_liquid = inside & is_kind(pending, CELL_LIQUID),
                    tops_up = is_new | (inside & is_kind(pending, CELL_INTERFACE));
    LbmCell cell = cell_of(PLANE(own, layout.moments));
    const lanes before = cell.delta_rho = is_new ? 0.0f : cell.delta_rho;
    blend_velocity(&cell, brush, is_new ? (lanes)1.0f : (lanes)brush.grip);

    float squares = 0.0f;
    FOR_EACH_AXIS (axis) squares += brush.velocity[axis] * brush.velocity[axis];
    const float speed = sqrt(squares);
    Point behind = centre;
    FOR_EACH_AXIS (axis) behind.at[axis] -= speed > 0.0f ? brush.velocity[axis] / speed * cell_size : 0.0f;
    const lanes source = is_liquid & (brush_distance(shapes, brush, behind, cell_size) > 0.0f)
                             ? (before < stall_delta_rho(sealed, speed) ? (lanes)speed : (lanes)0.0f)
                             : 0.0f;
    cell.delta_rho = greater(before, 0.0f) + source;
    change_moments(PLANE(own, layout.moments), cell, is_liquid | tops_up);

    const lanes full = tops_up ? greater(mass, 1.0f + cell.delta_rho) : mass;
    store(PLANE(own, PLANE_MASS), full);
    store(PLANE(own, PLANE_PENDING),
          tops_up ? state_of(1.0f, CELL_INTERFACE |
                                       (is_new ? (int_lanes)0 : flags_of(pending) & (CONVERT_FILL | CONVERT_ENCLOSED)))
                  : pending);
    dye_span(own, layout, shapes, brush, centre, is_liquid | tops_up);
    return is_liquid ? cell.delta_rho - before : full - mass;
}

INLINE void push(Floats own, TileLayout layout, LbmBrush brush, lanes distance)
{
    const lanes edge = brush.is_soft ? ease(-distance / brush.shape.radius) : 1.0f;
    LbmCell cell = cell_of(PLANE(own, layout.moments));
    blend_velocity(&cell, brush, brush.grip * edge);
    change_moments(PLANE(own, layout.moments), cell,
                   (distance <= 0.0f) & has_flag(load(PLANE(own, PLANE_PENDING)), CELL_WET));
}

/* The brush's shape is in metres, and its velocity in lattice units. */
__kernel void brush_tiles(TILE_PARAMETERS, __global const Shape *shapes, LbmBrush brush, float cell_size, float sealed,
                          int stamp)
{
    OPEN_TILE(context);
    if (!reaches_tile(shapes, brush, context.tile, cell_size)) return;
    const Triple sizes = {{cell_size, cell_size, cell_size}};
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        const Point centre = place_of(world_span(context, cell), -1, sizes);
        const lanes distance = brush_distance(shapes, brush, centre, cell_size);
        if (!any_lane(distance <= 0.0f)) continue;
        if (brush.kind == BRUSH_PUSH) {
            push(own, layout, brush, distance);
            continue;
        }
        if (brush.kind == BRUSH_POUR)
            tally_mass(context, TALLY_ENTERED,
                       pour(own, layout, shapes, brush, centre, cell_size, sealed, distance <= 0.0f));
        else
            tally_mass(context, TALLY_LEFT, drain(own, layout, distance <= 0.0f));
        stamp_header(context, HEADER_ACTIVE, stamp);
        stamp_header(context, HEADER_CONVERTING, stamp);
    }
}
