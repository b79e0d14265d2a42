/* The audit of an obstacle's mass balance.
 *
 * The solid cells move in whole cells, but the surface of the liquid follows the true wall. So part of the balance is
 * no debt, but the liquid in the cells that the wall cuts. With the signed distance d of a solid cell, and the
 * normal's component n toward a wet cell beside it, the wall lies 1/2 + d / n behind their common face. The faces
 * along any one axis would give the whole volume, so each axis is weighted by n². A face then lengthens the wet
 * cell along its axis by
 *
 *     n (n / 2 + d).
 *
 * n is the greater of two slopes of the distance: up to the wet cell, which may be nearer to another wall in a
 * corner, and at the solid cell, which may be nearer to the far side of a thin wall. */
#include "kernels/core/scene/shape.cl"
#include "kernels/sim/lbm/fixed_sum.cl"
#include "kernels/sim/lbm/mass_balance.h"

INLINE void audit_faces(lanes *sums, TileContext context, int cell, TileLayout layout, __global const Shape *shapes,
                        int number, float size)
{
    const Floats own = own_floats(context, cell);
    const lanes fill = fill_of(load(PLANE(own, PLANE_STATE)));
    const Neighbourhood around = look_around(context, cell);
    const int mark = as_int(shapes[number].slip) | CELL_SOLID; /* see MOVING_BOUNDARY_MARK */
    int_lanes own_sides = 0;
    UNROLLED_FOR (int side = 0; side < 2 * DIMENSIONS; side++)
        own_sides |= (as_int_lanes(plane_toward(&around, PLANE_STATE, side)) == mark) & (fill > 0.0f)
                         ? (int_lanes)(1 << side)
                         : (int_lanes)0;
    if (!any_lane(own_sides != 0)) return;
    const Point centre = place_of(world_span(context, cell), -1, (Triple){{size, size, size}});
    const lanes here = stored_distance(shapes, shapes[number], centre, 2.0f * size) / size;
    lanes volume = 1.0f, extent = 1.0f; /* of the wet cell, and along the axis at hand */
    for (int side = 0; side < 2 * DIMENSIONS; side++) {
        if (side % 2 == 0) {
            volume *= extent;
            extent = 1.0f;
        }
        const int_lanes is_own = (own_sides & 1 << side) != 0;
        if (!any_lane(is_own)) continue;
        Point solid = centre, nearer = centre;
        FOR_EACH_AXIS (axis) {
            const float step = axis != side / 2 ? 0.0f : side % 2 ? size : -size;
            solid.at[axis] += step;
            nearer.at[axis] += 0.875f * step;
        }
        const lanes there = stored_distance(shapes, shapes[number], solid, 2.0f * size) / size;
        const lanes rise = 8.0f * (stored_distance(shapes, shapes[number], nearer, 2.0f * size) / size - there);
        const lanes normal = saturate(greater(here - there, rise));
        extent += is_own ? within(normal * (0.5f * normal + there), -1.0f, 1.0f) : 0.0f;
        sums[AUDIT_WET_FACES] += is_own ? fill : 0.0f;
        sums[AUDIT_DELTA_RHO] += is_own ? fill * delta_rho_of(PLANE(own, layout.moments)) : 0.0f;
    }
    sums[AUDIT_CUT_VOLUME] += fill * (volume * extent - 1.0f);
}

/* A dry obstacle has no wet cell beside it to settle with, so it settles with the free surface in its box. No cell
 * gives more than it has. */
INLINE void refund_surface(lanes *sums, Floats own, int_lanes is_in_box, float refund)
{
    const int_lanes takes = is_in_box & is_kind(load(PLANE(own, PLANE_PENDING)), CELL_INTERFACE);
    if (!any_lane(takes)) return;
    const lanes mass = load(PLANE(own, PLANE_MASS)), given = takes ? greater(refund, lesser(-mass, 0.0f)) : 0.0f;
    store(PLANE(own, PLANE_MASS), mass + given);
    sums[AUDIT_SURFACE] += takes ? (lanes)1.0f : (lanes)0.0f;
    sums[AUDIT_REFUNDED] += given;
}

__kernel void audit_obstacle(TILE_PARAMETERS, __global const Shape *shapes, BalanceAudit audit, float cell_size,
                             __global int *totals)
{
    OPEN_TILE(context);
    const int sides[3] = {TILE_X, ROWS_Y, ROWS_Z};
    FOR_EACH_AXIS (axis)
        if (context.tile->corner[axis] >= audit.high[axis] ||
            context.tile->corner[axis] + sides[axis] <= audit.low[axis])
            return;
    lanes sums[AUDIT_SUMS] = {(lanes)0.0f};
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        const lanes state = load(PLANE(own, PLANE_STATE));
        if (any_lane(has_flag(state, CELL_WET) & has_flag(state, WET_BY_SOLID)))
            audit_faces(sums, context, cell, layout, shapes, audit.number, cell_size);
        if (!audit.is_dry) continue;
        const Span span = world_span(context, cell);
        int_lanes is_in_box = -1;
        FOR_EACH_AXIS (axis)
            is_in_box &= (coordinate(span, axis) >= audit.low[axis]) & (coordinate(span, axis) < audit.high[axis]);
        refund_surface(sums, own, is_in_box, audit.refund);
    }
    UNROLLED_FOR (int k = 0; k < AUDIT_SUMS; k++)
        add_to_fixed_sum(totals + 2 * (audit.number * AUDIT_SUMS + k), sums[k]);
}
