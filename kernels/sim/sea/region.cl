/* The sea and its 3D region, each drawn toward the other where they overlap. `columns` is a grid over the region. */
#include "kernels/sim/lbm/lattice.cl"
#include "kernels/sim/lbm/parameters.h"
#include "kernels/sim/sea/cell.cl"

#define FENCE 0x1p-50f  /* the slip that marks the solid cells round the region */
#define PULL 0.15f      /* the greatest share of the way to the sea's flow that the water goes in a step */
#define OVERSHOOT 0.05f /* of a fill, so that a surface cell does fill or empty */

/* Whole cells from the nearest side; negative beyond it. */
INLINE lanes inside_by(Region region, lanes x, lanes z)
{
    return lesser(lesser(x - region.low[0], region.high[0] - 1.0f - x),
                  lesser(z - region.low[1], region.high[1] - 1.0f - z));
}

/* Bilinear, at a place in cells. */
INLINE lanes between(__global const float *plane, Grid grid, lanes x, lanes z)
{
    x = within(x, 0.0f, grid.cells[0] - 1.001f), z = within(z, 0.0f, grid.cells[1] - 1.001f);
    const int_lanes at = grid.origin + to_int(x) + to_int(z) * grid.stride[1];
    const lanes right = x - round_down(x);
    return blend(blend(gather(plane, at), gather(plane + 1, at), right),
                 blend(gather(plane + grid.stride[1], at), gather(plane + grid.stride[1] + 1, at), right),
                 z - round_down(z));
}

/* The sea at the columns near the sides. `share` runs from the sea's older copy to its newer one. */
__kernel void read_sea(__global float *targets, Grid columns, Region region, __global const float *older,
                       __global const float *newer, Grid grid, float share)
{
    FOR_EACH_SPAN (first, columns.cells[0]) {
        const Span span = own_span(columns, first);
        const lanes x = to_float(coordinate(span, 0) + region.low[0]), z = span.at[1] + region.low[1];
        if (!any_lane((inside_by(region, x, z) < (float)REGION_DRAWN) & in_row(columns, span))) continue;
        const lanes at[2] = {(x + 0.5f) * region.scale + region.to_sea[0],
                             (z + 0.5f) * region.scale + region.to_sea[1]};
        lanes height = 1.0f;
        UNROLLED_FOR (int k = 0; k < COLUMN_PLANES; k++) {
            const lanes value = blend(between(older + k * grid.plane, grid, at[0], at[1]),
                                      between(newer + k * grid.plane, grid, at[0], at[1]), share);
            if (k == 0) height += value;
            store(targets + span.index + k * columns.plane,
                  k ? region.speed_scale * value / height : region.depth * height);
        }
    }
}

INLINE lanes mass_in(Floats own, TileLayout layout)
{
    const int_lanes is_liquid = is_kind(load(PLANE(own, PLANE_PENDING)), CELL_LIQUID);
    return load(PLANE(own, PLANE_MASS)) + (is_liquid ? 1.0f + delta_rho_of(PLANE(own, layout.moments)) : 0.0f);
}

INLINE void fence_off(Floats own, TileLayout layout, int_lanes mask)
{
    store_where(PLANE(own, PLANE_PENDING), state_of(FENCE, CELL_SOLID), mask);
    store_where(PLANE(own, PLANE_MASS), 0.0f, mask);
    UNROLLED_FOR (int k = 0; k < 2 * MOMENTS; k++) store_where(PLANE(own, PLANE_MOMENTS + k), 0.0f, mask);
    UNROLLED_FOR (int k = 0; k < 3; k++)
        if (layout.colour) store_where(PLANE(own, layout.colour + k), 0.0f, mask);
}

/* `water` is the depth from the cell's floor up to the sea's surface. */
INLINE void follow_sea(Floats own, TileLayout layout, LbmParameters parameters, lanes inside, lanes water,
                       lanes along_x, lanes along_z)
{
    lanes pending = load(PLANE(own, PLANE_PENDING));
    const int_lanes is_freed = (inside >= 0.0f) & (as_int_lanes(pending) == as_int_lanes(state_of(FENCE, CELL_SOLID)));
    const int_lanes is_set = inside < (float)REGION_SET;
    pending = is_freed ? state_of(water, water > -1.0f ? (int_lanes)CELL_SURFACE : (int_lanes)CELL_GAS) : pending;
    store(PLANE(own, PLANE_PENDING), pending);

    const lanes near = unit_range((REGION_DRAWN - inside) / (REGION_DRAWN - REGION_SET));
    const lanes pull = is_set ? 1.0f : PULL * near * near;
    /* A surface cell weighs only its fill, so its centre bears half of that. */
    const lanes delta_rho = -3.0f * parameters.gravity[1] * (water > 1.0f ? water - 0.5f : 0.5f * greater(water, 0.0f));
    LbmCell cell = cell_of(PLANE(own, layout.moments));
    cell.delta_rho = blend(cell.delta_rho, delta_rho * (1.0f + 0.5f * delta_rho), pull);
    cell.velocity.at[0] = blend(cell.velocity.at[0], along_x, pull);
    cell.velocity.at[2] = blend(cell.velocity.at[2], along_z, pull);
    cell.velocity.at[1] =
        blend(cell.velocity.at[1], 0.5f * parameters.gravity[1] * unit_range(water), is_set ? 1.0f : 0.0f);
    FOR_EACH_AXIS (axis) {
        cell.normal[axis] *= 1.0f - pull;
        cell.shear[axis] *= 1.0f - pull;
    }
    change_moments(PLANE(own, layout.moments), cell, has_flag(pending, CELL_WET) & (inside < (float)REGION_DRAWN));
    store_where(PLANE(own, PLANE_MASS),
                within(water, is_freed ? 0.0f : -OVERSHOOT, 1.0f + OVERSHOOT) * (1.0f + cell.delta_rho),
                is_set & is_kind(pending, CELL_SURFACE));
}

/* Between the two passes of a step. */
__kernel void hold_sides(TILE_PARAMETERS, __global const float *targets, Grid columns, Region region,
                         LbmParameters parameters)
{
    OPEN_TILE(context);
    FOR_EACH_TILE_SPAN (cell) {
        const Span span = world_span(context, cell);
        const lanes inside = inside_by(region, to_float(coordinate(span, 0)), span.at[2]);
        if (!any_lane(inside < (float)REGION_DRAWN)) continue;
        const Floats own = own_floats(context, cell);
        const lanes before = mass_in(own, layout), pending = load(PLANE(own, PLANE_PENDING));
        const int_lanes is_out = (inside < 0.0f) & ((flags_of(pending) & CELL_KIND) != CELL_SOLID);
        if (any_lane(is_out)) fence_off(own, layout, is_out);
        if (any_lane(inside >= 0.0f) && any_lane((inside >= 0.0f) & (flags_of(pending) != CELL_GAS))) {
            __global const float *at =
                targets + span_at(columns, span.at[0] - region.low[0], span.at[2] - region.low[1], 0).index;
            follow_sea(own, layout, parameters, inside, load(at) - span.at[1], load(at + columns.plane),
                       load(at + 2 * columns.plane));
        }
        const lanes gained = mass_in(own, layout) - before;
        tally_mass(context, TALLY_ENTERED, greater(gained, 0.0f));
        tally_mass(context, TALLY_LEFT, greater(-gained, 0.0f));
        if (any_lane(as_int_lanes(pending) != as_int_lanes(load(PLANE(own, PLANE_PENDING))))) {
            stamp_header(context, HEADER_ACTIVE, parameters.stamp);
            stamp_header(context, HEADER_CONVERTING, parameters.stamp);
        }
    }
}

/* What lies under the sea's level counts as water, so that a hull leaves no hole in it. */
__kernel void sum_columns(TILE_PARAMETERS, __global int *sums, Grid columns, Region region)
{
    OPEN_TILE(context);
    FOR_EACH_TILE_SPAN (first) {
        const Span span = world_span(context, first);
        const int x = span.at[0] - region.low[0], z = span.at[2] - region.low[1];
        if (local_coordinate(first, 1) || (uint)z >= columns.cells[1]) continue;
        union {
            lanes wide[COLUMN_PLANES];
            float at[COLUMN_PLANES][LANES];
        } own = {{(lanes)0.0f}};
        for (int y = 0; y < ROWS_Y; y++) {
            const Floats floats = own_floats(context, first + y * TILE_X);
            const lanes state = load(PLANE(floats, PLANE_STATE)), fill = fill_of(state);
            const Point velocity = velocity_of(PLANE(floats, layout.moments));
            own.wide[0] += is_kind(state, CELL_SOLID) ? unit_range(region.depth - (span.at[1] + y)) : fill;
            UNROLLED_FOR (int k = 0; k < 2; k++) own.wide[1 + k] += fill > 0.0f ? fill * velocity.at[2 * k] : 0.0f;
        }
        for (int lane = GREATER_OF(-x, 0); lane < LESSER_OF(columns.cells[0] - x, LANES); lane++)
            for (int k = 0; k < COLUMN_PLANES && own.at[0][lane] > 0.0f; k++)
                atomic_add(sums + span_at(columns, x + lane, z, 0).index + k * columns.plane,
                           (int)(own.at[k][lane] * COLUMN_UNIT + (own.at[k][lane] > 0.0f ? 0.5f : -0.5f)));
    }
}

/* In place. A column in which nothing was found lies within a large solid, and counts as at rest. */
__kernel void scale_columns(__global float *sums, Grid columns, Region region)
{
    FOR_EACH_SPAN (x, columns.cells[0]) {
        __global float *at = sums + own_span(columns, x).index;
        UNROLLED_FOR (int k = 0; k < COLUMN_PLANES; k++) {
            const lanes sum = to_float(as_int_lanes(load(at + k * columns.plane))) / (COLUMN_UNIT * region.depth);
            store(at + k * columns.plane, k            ? sum / region.speed_scale
                                          : sum > 0.0f ? within(sum - 1.0f, -0.6f, 1.0f)
                                                       : 0.0f);
        }
    }
}

/* Over `width` of the sea's cells from this corner. */
__kernel void write_sea(__global float *sea, Grid grid, int low_x, int low_z, int width, __global const float *sums,
                        Grid columns, Region region)
{
    FOR_EACH_SPAN (along, width) {
        const Span span = span_at(grid, low_x + along, low_z + get_global_id(1), 0);
        lanes at[2];
        UNROLLED_FOR (int k = 0; k < 2; k++)
            at[k] = (to_float(coordinate(span, k)) - region.to_sea[k]) / region.scale - 0.5f;
        const lanes share = unit_range((inside_by(region, at[0], at[1]) - SEA_DRAWN) / (SEA_SET - SEA_DRAWN));
        if (!any_lane(share > 0.0f)) continue;
        const SeaCell cell = load_sea(sea + span.index, grid);
        lanes values[COLUMN_PLANES] = {cell.rise, cell.flow[0], cell.flow[1]};
        UNROLLED_FOR (int k = 0; k < COLUMN_PLANES; k++)
            values[k] = blend(values[k],
                              between(sums + k * columns.plane, columns, at[0] - region.low[0], at[1] - region.low[1]),
                              share * share);
        store_sea(sea + span.index, grid, with_flow(cell, values[0], values[1], values[2]));
    }
}
