/* Two-way coupling of the sea and the 3D liquid, by relaxation zones (after Thürey 2007, ch. 10).
 *
 * The liquid fills a rectangular region of the sea. At the distance d from the region's nearest side, in the
 * liquid's cells, each solver's state x is blended toward the other's, x ← x + a (x_other - x), with the weights
 *
 *     liquid toward the sea   a = 1 for d < 2,   a = 0.15 ((6 - d) / 4)² up to d = 6,   a = 0 further in;
 *     sea toward the liquid   a = 0 for d < 3,   a = ((d - 3) / 6)² up to d = 9,        a = 1 further in.
 *
 * The sea gives the liquid a surface height, a horizontal velocity and a hydrostatic pressure. The liquid gives the
 * sea the height h = Σ φ and the discharge q = Σ φ u of each column of cells. The exchange does not conserve the
 * liquid's mass, so it is tallied as inflow and outflow. `columns` is a 2D grid over the region.
 *
 * A dispersive sea also gives the velocity a profile over the depth. Since each solver drives the other, the loop can
 * feed a standing wave, most of all through the height. So a dispersive sea takes the height only `elevation_inset`
 * further in, takes the discharge with `discharge_weight` times the weight, and loses the fraction `friction` of it in
 * each step where d < 9. */
#include "kernels/sim/lbm/lattice.cl"
#include "kernels/sim/lbm/parameters.h"
#include "kernels/sim/sea/cell.cl"

#define FENCE 0x1p-50f       /* the slip that marks the solid cells round the region */
#define MAX_RELAXATION 0.15f /* the greatest weight in the liquid's relaxation zone */
#define OVERSHOOT 0.05f      /* how far the imposed fill may pass 0 or 1, so that an interface cell does convert */

/* Returns the distance from the region's nearest side in cells: 0 in the outermost cells, and negative outside. */
INLINE lanes inside_by(Region region, lanes x, lanes z)
{
    return lesser(lesser(x - region.low[0], region.high[0] - 1.0f - x),
                  lesser(z - region.low[1], region.high[1] - 1.0f - z));
}

/* Samples a plane bilinearly, at a position in cells. */
INLINE lanes sample_bilinear(__global const float *plane, Grid grid, lanes x, lanes z)
{
    x = within(x, 0.0f, grid.cells[0] - 1.001f);
    z = within(z, 0.0f, grid.cells[1] - 1.001f);
    const int_lanes at = grid.origin + to_int(x) + to_int(z) * grid.stride[1];
    const lanes right = x - round_down(x);
    return blend(blend(gather(plane, at), gather(plane + 1, at), right),
                 blend(gather(plane + grid.stride[1], at), gather(plane + grid.stride[1] + 1, at), right),
                 z - round_down(z));
}

/* Samples a plane's derivative along axis k. It is 0 beside land, where the plane has no meaning. */
INLINE lanes sample_gradient(__global const float *plane, __global const float *land, Grid grid, lanes x, lanes z,
                             int k)
{
    lanes difference = 0.0f, shore = 0.0f;
    UNROLLED_FOR (int side = -1; side <= 1; side += 2) {
        const lanes from_x = x + 0.5f * side * !k, from_z = z + 0.5f * side * k;
        difference += side * sample_bilinear(plane, grid, from_x, from_z);
        shore += sample_bilinear(land, grid, from_x, from_z);
    }
    return shore > 0.0f ? 0.0f : difference;
}

/* Samples the sea's height and velocity at the columns near the region's sides, in the liquid's units. `fraction`
 * interpolates in time, from the sea's older state at 0 to its newer one at 1. */
__kernel void sample_sea(__global float *targets, Grid columns, Region region, __global const float *older,
                         __global const float *newer, __global const float *shear_potential, __global const float *land,
                         Grid grid, float fraction)
{
    FOR_EACH_SPAN (first, columns.cells[0]) {
        const Span span = own_span(columns, first);
        const lanes x = to_float(coordinate(span, 0) + region.low[0]), z = span.at[1] + region.low[1];
        if (!any_lane((inside_by(region, x, z) < (float)LIQUID_RELAXED) & in_row(columns, span))) continue;
        const lanes at[2] = {(x + 0.5f) * region.scale + region.to_sea[0],
                             (z + 0.5f) * region.scale + region.to_sea[1]};
        lanes height = 1.0f;
        UNROLLED_FOR (int k = 0; k < COLUMN_PLANES; k++) {
            const lanes from_x = at[0] + (k == 1) * region.stagger, from_z = at[1] + (k == 2) * region.stagger;
            const lanes value = blend(sample_bilinear(older + k * grid.plane, grid, from_x, from_z),
                                      sample_bilinear(newer + k * grid.plane, grid, from_x, from_z), fraction);
            if (k == 0) height += value;
            store(targets + span.index + k * columns.plane,
                  k ? region.speed_scale * value / height : region.depth * height);
        }
        UNROLLED_FOR (int k = 0; k < 2; k++) {
            const lanes shear =
                region.stagger > 0.0f ? sample_gradient(shear_potential, land, grid, at[0], at[1], k) : 0.0f;
            store(targets + span.index + (COLUMN_SHEAR + k) * columns.plane, region.speed_scale * shear);
        }
    }
}

INLINE lanes mass_in(Floats own, TileLayout layout)
{
    const int_lanes is_liquid = is_kind(load(PLANE(own, PLANE_PENDING)), CELL_LIQUID);
    return load(PLANE(own, PLANE_MASS)) + (is_liquid ? 1.0f + delta_rho_of(PLANE(own, layout.moments)) : 0.0f);
}

/* Makes the cells outside the region solid. The region moves, so follow_sea may open them again. */
INLINE void fence_off(Floats own, TileLayout layout, int_lanes mask)
{
    store_where(PLANE(own, PLANE_PENDING), state_of(FENCE, CELL_SOLID), mask);
    store_where(PLANE(own, PLANE_MASS), 0.0f, mask);
    UNROLLED_FOR (int k = 0; k < 2 * MOMENTS; k++) store_where(PLANE(own, PLANE_MOMENTS + k), 0.0f, mask);
    UNROLLED_FOR (int k = 0; k < 3; k++)
        if (layout.colour) store_where(PLANE(own, layout.colour + k), 0.0f, mask);
}

/* Blends liquid cells toward the sea. `water` is the height of the sea's surface over the cell's lower face. */
INLINE void follow_sea(Floats own, TileLayout layout, LbmParameters parameters, lanes inside, lanes water,
                       lanes along_x, lanes along_z)
{
    lanes pending = load(PLANE(own, PLANE_PENDING));
    const int_lanes is_freed = (inside >= 0.0f) & (as_int_lanes(pending) == as_int_lanes(state_of(FENCE, CELL_SOLID)));
    const int_lanes is_set = inside < (float)LIQUID_IMPOSED;
    pending = is_freed ? state_of(water, water > -1.0f ? (int_lanes)CELL_INTERFACE : (int_lanes)CELL_GAS) : pending;
    store(PLANE(own, PLANE_PENDING), pending);

    const lanes near = saturate((LIQUID_RELAXED - inside) / (LIQUID_RELAXED - LIQUID_IMPOSED));
    const lanes weight = is_set ? 1.0f : MAX_RELAXATION * near * near;
    /* The hydrostatic δρ = 3 g depth. It is negative at a centre above the surface: see lbm/hydrostatics.cl. */
    const lanes delta_rho = -3.0f * parameters.gravity[1] * (greater(water, 0.0f) - 0.5f);
    LbmCell cell = cell_of(PLANE(own, layout.moments));
    cell.delta_rho = blend(cell.delta_rho, delta_rho * (1.0f + 0.5f * delta_rho), weight);
    cell.velocity.at[0] = blend(cell.velocity.at[0], along_x, weight);
    cell.velocity.at[2] = blend(cell.velocity.at[2], along_z, weight);
    cell.velocity.at[1] = blend(cell.velocity.at[1], 0.5f * parameters.gravity[1], is_set ? 1.0f : 0.0f);
    FOR_EACH_AXIS (axis) {
        cell.normal[axis] *= 1.0f - weight;
        cell.shear[axis] *= 1.0f - weight;
    }
    change_moments(PLANE(own, layout.moments), cell, has_flag(pending, CELL_WET) & (inside < (float)LIQUID_RELAXED));
    store_where(PLANE(own, PLANE_MASS),
                within(water, is_freed ? 0.0f : -OVERSHOOT, 1.0f + OVERSHOOT) * (1.0f + cell.delta_rho),
                is_set & is_kind(pending, CELL_INTERFACE));
}

/* Returns a profile over the relative height that has a mean of 0, and is 1 at the surface. This cubic stands in for
 * cosh(k y), which it fits best at k h = 3. */
INLINE lanes shear_profile(lanes height)
{
    height = saturate(height);
    return (4.0f * height * height * height - 1.0f) * (1.0f / 3);
}

/* The liquid's open boundary condition at the region's sides. It runs between the two passes of a step. */
__kernel void impose_sea(TILE_PARAMETERS, __global const float *targets, Grid columns, Region region,
                         LbmParameters parameters)
{
    OPEN_TILE(context);
    FOR_EACH_TILE_SPAN (cell) {
        const Span span = world_span(context, cell);
        const lanes inside = inside_by(region, to_float(coordinate(span, 0)), span.at[2]);
        if (!any_lane(inside < (float)LIQUID_RELAXED)) continue;
        const Floats own = own_floats(context, cell);
        const lanes before = mass_in(own, layout), pending = load(PLANE(own, PLANE_PENDING));
        const int_lanes is_out = (inside < 0.0f) & ((flags_of(pending) & CELL_KIND) != CELL_SOLID);
        if (any_lane(is_out)) fence_off(own, layout, is_out);
        if (any_lane(inside >= 0.0f) && any_lane((inside >= 0.0f) & (flags_of(pending) != CELL_GAS))) {
            __global const float *at =
                targets + span_at(columns, span.at[0] - region.low[0], span.at[2] - region.low[1], 0).index;
            __global const float *shear = at + COLUMN_SHEAR * columns.plane;
            const lanes shape = shear_profile((span.at[1] + 0.5f) / load(at));
            follow_sea(own, layout, parameters, inside, load(at) - span.at[1],
                       load(at + columns.plane) + shape * load(shear),
                       load(at + 2 * columns.plane) + shape * load(shear + columns.plane));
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

/* Sums the fill and the discharge of each column. A solid counts as water up to the sea's level at rest, so that a
 * hull leaves no hole in the sea. */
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
            own.wide[0] += is_kind(state, CELL_SOLID) ? saturate(region.depth - (span.at[1] + y)) : fill;
            UNROLLED_FOR (int k = 0; k < 2; k++) own.wide[1 + k] += fill > 0.0f ? fill * velocity.at[2 * k] : 0.0f;
        }
        for (int lane = GREATER_OF(-x, 0); lane < LESSER_OF(columns.cells[0] - x, LANES); lane++)
            for (int k = 0; k < COLUMN_PLANES && own.at[0][lane] > 0.0f; k++)
                atomic_add(sums + span_at(columns, x + lane, z, 0).index + k * columns.plane,
                           (int)(own.at[k][lane] * COLUMN_UNIT + (own.at[k][lane] > 0.0f ? 0.5f : -0.5f)));
    }
}

/* Converts the sums in place to the sea's elevation and discharge. A column without any sum lies within a large
 * solid, and counts as at rest. */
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

/* Blends the sea toward the liquid's columns, in rows of `width` cells from (low_x, low_z). */
__kernel void relax_sea(__global float *sea, Grid grid, int low_x, int low_z, int width, __global const float *sums,
                        Grid columns, Region region)
{
    FOR_EACH_SPAN (along, width) {
        const Span span = span_at(grid, low_x + along, low_z + get_global_id(1), 0);
        lanes at[2];
        UNROLLED_FOR (int k = 0; k < 2; k++)
            at[k] = (to_float(coordinate(span, k)) - region.to_sea[k]) / region.scale - 0.5f;
        const lanes inside = inside_by(region, at[0], at[1]);
        const lanes kept = (inside > -0.5f) & (inside < (float)SEA_SET) ? 1.0f - region.friction : 1.0f;
        const SeaCell cell = load_sea(sea + span.index, grid);
        lanes values[COLUMN_PLANES] = {cell.elevation, kept * cell.discharge[0], kept * cell.discharge[1]};
        const float stagger = region.stagger / region.scale;
        UNROLLED_FOR (int k = 0; k < COLUMN_PLANES; k++) {
            const lanes fraction =
                saturate((inside - SEA_RELAXED - (k ? 0.0f : region.elevation_inset)) / (SEA_SET - SEA_RELAXED));
            const lanes x = at[0] - region.low[0] - (k == 1) * stagger, z = at[1] - region.low[1] - (k == 2) * stagger;
            values[k] = blend(values[k], sample_bilinear(sums + k * columns.plane, columns, x, z),
                              (k ? region.discharge_weight : 1.0f) * fraction * fraction);
        }
        store_sea(sea + span.index, grid, with_flow(cell, values[0], values[1], values[2]));
    }
}
