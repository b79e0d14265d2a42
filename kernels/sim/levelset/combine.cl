/* The union of the liquid and a shape, φ = min(φ, distance), or their difference. The shares change with the volume,
 * and a cell that a difference empties also loses what it was owed. */
#include "kernels/sim/grid/anchor_places.cl"
#include "kernels/sim/grid/trail.cl"
#include "kernels/sim/levelset/volume.cl"
#include "kernels/sim/shapes/walled_off.cl"

/* `distance` is in cells. */
INLINE void combine_span(__global float *phi, __global int *shares, __global const float *open_fractions,
                         int solid_count, int index, lanes distance, int combination, float unit)
{
    const float sign = combination == COMBINE_DIFFERENCE ? -1.0f : 1.0f;
    const lanes before = load(phi + index), after = sign * lesser(sign * before, greater(distance, -PHI_LIMIT));
    store(phi + index, after);
    if (combination == COMBINE_REFILL || !any_lane(distance < (lanes)0.5f)) return;
    const lanes open = open_fraction_at(open_fractions, solid_count, index);
    const int_lanes share =
        load_ints(shares + index) + counted_volume(after, open, unit) - counted_volume(before, open, unit);
    store_ints(shares + index, sign < 0.0f ? (distance <= -0.5f ? 0 : share) : share);
}

__kernel void combine_with_shape(__global float *phi, __global int *shares, Grid grid, Triple cell_size,
                                 __global const float *open_fractions, int solid_count, __global const Shape *shapes,
                                 Shape shape, Trail trail, int combination, float unit)
{
    const float cell = cell_size.at[0];
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes distance =
            swept_distance(shapes, shape, trail, place_of(span, -1, cell_size), PHI_LIMIT * cell) / cell;
        combine_span(phi, shares, open_fractions, solid_count, span.index, distance, combination, unit);
    }
}

/* For a box, a sphere or a cylinder among obstacles. `shape` may be wider than the `given` one, but it leaves alone
 * the cells that a wall parts from that. */
__kernel void combine_near_solids(__global float *phi, __global int *shares, Grid grid, Triple cell_size,
                                  __global const float *open_fractions, __global const Shape *shapes, Barriers barriers,
                                  __global const float *anchors, Shape shape, Shape given, int combination, float unit)
{
    const float cell = cell_size.at[0];
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const Point centre = place_of(span, -1, cell_size), anchor = anchor_place(anchors + span.index, centre, cell);
        const lanes distance = shape_distance(shape, centre) / cell;
        const int_lanes matters = (distance < 0.5f) & (load(open_fractions + span.index) > 0.0f);
        combine_span(phi, shares, open_fractions, barriers.end, span.index,
                     is_walled_off(shapes, barriers, given, anchor, matters) ? (lanes)PHI_LIMIT : distance, combination,
                     unit);
    }
}
