/* Emitters, sinks, pumps and pointer strokes. A brush acts on the pending state between the two passes of a step, so
 * the conversion pass closes the interface layer round whatever it adds or removes. */
#include "kernels/sim/lbm/brush_dye.cl"
#include "kernels/sim/lbm/lattice.cl"

#define STALL_DELTA_RHO 0.1f /* the δρ at which a submerged emitter stops adding mass */

/* The signed distance to the brush's shape, extruded along its axis. It is exact up to `reach`. */
INLINE lanes brush_distance(__global const Shape *shapes, LbmBrush brush, Point point, float reach)
{
    lanes ahead = 0.0f;
    FOR_EACH_AXIS (axis) ahead += (point.at[axis] - brush.shape.centre[axis]) * brush.axis[axis];
    FOR_EACH_AXIS (axis) point.at[axis] -= ahead * brush.axis[axis];
    return stored_distance(shapes, brush.shape, point, reach);
}

/* Blends the velocity toward the brush's by the fraction `grip`, and damps the stress by as much. */
INLINE void blend_velocity(LbmCell *cell, LbmBrush brush, lanes grip)
{
    FOR_EACH_AXIS (axis) {
        cell->velocity.at[axis] = blend(cell->velocity.at[axis], brush.velocity[axis], grip);
        cell->normal[axis] *= 1.0f - grip;
        if (axis < SHEARS) cell->shear[axis] *= 1.0f - grip;
    }
}

/* Emits liquid, and returns the mass added. Gas and interface cells are topped up to full, which replaces what has
 * flowed out. Under water, the cells at the emitter's upstream face gain density instead; without that source term
 * the emitter would only be a pump. */
INLINE lanes pour(Floats own, TileLayout layout, __global const Shape *shapes, LbmBrush brush, Point centre,
                  float cell_size, int_lanes inside)
{
    const lanes pending = load(PLANE(own, PLANE_PENDING)), mass = load(PLANE(own, PLANE_MASS));
    const int_lanes is_new = inside & ((flags_of(pending) & (CELL_KIND | GAS_DRAINS)) == CELL_GAS);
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
                             ? within(STALL_DELTA_RHO - before, 0.0f, speed)
                             : 0.0f;
    cell.delta_rho = greater(before, 0.0f) + source;
    change_moments(PLANE(own, layout.moments), cell, is_liquid | tops_up);

    const lanes full = tops_up ? greater(mass, 1.0f + cell.delta_rho) : mass;
    store(PLANE(own, PLANE_MASS), full);
    store(PLANE(own, PLANE_PENDING),
          tops_up ? state_of(1.0f, CELL_INTERFACE |
                                       (is_new ? (int_lanes)0 : flags_of(pending) & (CONVERT_FILL | CONVERT_ENCLOSED)))
                  : pending);
    UNROLLED_FOR (int k = 0; k < 3; k++) {
        const Floats dye = PLANE(own, layout.colour + k);
        if (layout.colour) store(dye, is_liquid | tops_up ? dye_of_brush(shapes, brush, centre, k) : load(dye));
    }
    return is_liquid ? cell.delta_rho - before : full - mass;
}

/* Empties the cells, and returns the mass removed. They become interface cells that are flagged to convert to gas. */
INLINE lanes drain(Floats own, TileLayout layout, int_lanes inside)
{
    const lanes pending = load(PLANE(own, PLANE_PENDING)), mass = load(PLANE(own, PLANE_MASS));
    const lanes held = mass + (is_kind(pending, CELL_LIQUID) ? 1.0f + delta_rho_of(PLANE(own, layout.moments)) : 0.0f);
    store(PLANE(own, PLANE_MASS), inside ? 0.0f : mass);
    store(PLANE(own, PLANE_PENDING),
          inside & has_flag(pending, CELL_WET) ? state_of(0.0f, CELL_INTERFACE | CONVERT_EMPTY) : pending);
    return inside ? held : 0.0f;
}

INLINE void push(Floats own, TileLayout layout, LbmBrush brush, lanes distance)
{
    const lanes edge = brush.is_soft ? ease(-distance / brush.shape.radius) : 1.0f;
    LbmCell cell = cell_of(PLANE(own, layout.moments));
    blend_velocity(&cell, brush, brush.grip * edge);
    change_moments(PLANE(own, layout.moments), cell,
                   (distance <= 0.0f) & has_flag(load(PLANE(own, PLANE_PENDING)), CELL_WET));
}

INLINE bool reaches_tile(__global const Shape *shapes, LbmBrush brush, __global const Tile *tile, float cell_size)
{
    const int sides[3] = {TILE_X, ROWS_Y, ROWS_Z};
    Point middle;
    FOR_EACH_AXIS (axis) middle.at[axis] = (tile->corner[axis] + 0.5f * sides[axis]) * cell_size;
    const float reach = 0.75f * TILE_X * cell_size;
    return any_lane(brush_distance(shapes, brush, middle, reach) < reach);
}

/* The brush's shape is in metres, and its velocity in lattice units. */
__kernel void brush_tiles(TILE_PARAMETERS, __global const Shape *shapes, LbmBrush brush, float cell_size, int stamp)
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
            tally_mass(context, TALLY_ENTERED, pour(own, layout, shapes, brush, centre, cell_size, distance <= 0.0f));
        else
            tally_mass(context, TALLY_LEFT, drain(own, layout, distance <= 0.0f));
        stamp_header(context, HEADER_ACTIVE, stamp);
        stamp_header(context, HEADER_CONVERTING, stamp);
    }
}
