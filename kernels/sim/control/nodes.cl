/* From particles and fluid to forces (Thürey 2007, 9.2 and 9.3). His sums over kernels are blurs of the nodes here. */
#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/sim/control/nodes.h"

#define HOLD 0.35f /* of the attraction, what stays once the particles have their fluid */

INLINE Span span_in(Grid grid, NodeBox box, int x, int y)
{
    return span_at(grid, box.low[0] + x, box.low[1] + y, box.low[2] + get_global_id(2));
}

/* Beyond the box lies the node itself. */
INLINE lanes next_node(__global const float *plane, Grid grid, NodeBox box, Span span, int axis, int step)
{
    const int_lanes to = coordinate(span, axis) + step;
    return (to < box.low[axis]) | (to >= box.high[axis]) ? load(plane + span.index)
                                                         : load(plane + span.index + step * stride_of(grid, axis));
}

INLINE lanes cover_at(__global const float *wish, Span span)
{
    return lesser(load(wish + span.index), 1.0f);
}

__kernel void clear_seen(__global float *seen, Grid grid, NodeBox box)
{
    FOR_EACH_SPAN (x, box.high[0] - box.low[0])
        for (int k = 0; k < SEEN_WANT; k++)
            store(seen + k * grid.plane + span_in(grid, box, x, get_global_id(1)).index, 0.0f);
}

__kernel void find_want(__global float *seen, __global const float *wish, Grid grid, NodeBox box)
{
    FOR_EACH_SPAN (x, box.high[0] - box.low[0]) {
        const Span span = span_in(grid, box, x, get_global_id(1));
        const lanes present = load(seen + SEEN_PRESENCE * grid.plane + span.index);
        store(seen + SEEN_WANT * grid.plane + span.index, cover_at(wish, span) * (1.0f - (1.0f - HOLD) * present));
    }
}

__kernel void blur_nodes(__global float *to, __global const float *from, Grid grid, NodeBox box, int along)
{
    FOR_EACH_SPAN (x, box.high[0] - box.low[0]) {
        const Span span = span_in(grid, box, x, get_global_id(1));
        FOR_EACH_AXIS (axis)
            for (int k = 0; k < SEEN_PLANES && axis == along; k++) {
                __global const float *plane = from + k * grid.plane;
                store(to + k * grid.plane + span.index,
                      0.5f * load(plane + span.index) + 0.25f * (next_node(plane, grid, box, span, axis, -1) +
                                                                 next_node(plane, grid, box, span, axis, 1)));
            }
    }
}

/* A work item goes down a column, and remembers the greatest lack that it has passed. */
__kernel void find_forces(__global float *push, __global const float *seen, __global const float *wish, Grid grid,
                          NodeBox box, Forces forces)
{
    __global const float *want = seen + SEEN_WANT * grid.plane;
    FOR_EACH_SPAN (x, box.high[0] - box.low[0]) {
        lanes lack = 0.0f;
        for (int y = box.high[1] - box.low[1] - 1; y >= 0; y--) {
            const Span span = span_in(grid, box, x, y);
            const int_lanes is_within = coordinate(span, 0) < box.high[0];
            const lanes cover = cover_at(wish, span), present = load(seen + SEEN_PRESENCE * grid.plane + span.index);
            const lanes per_cover = 1.0f / greater(load(wish + span.index), 1.0f),
                        share = forces.is_smoke ? present : 1.0f;
            const lanes per_weight = 1.0f / greater(load(seen + span.index), 1e-3f);
            lack = greater(lack, cover * unit_range(1.0f - 4.0f * present));
            FOR_EACH_AXIS (axis) {
                const lanes slope =
                    0.5f * (next_node(want, grid, box, span, axis, 1) - next_node(want, grid, box, span, axis, -1));
                const lanes wished = per_cover * load(wish + (WISH_FLOW + axis) * grid.plane + span.index);
                const lanes smoothed = per_weight * load(seen + (SEEN_FLOW + axis) * grid.plane + span.index);
                const lanes pull = forces.attraction * slope + cover * forces.lift[axis] +
                                   (axis == 1 ? forces.updraught * lack * (1.0f - cover) : 0.0f);
                const lanes sum = share * pull + forces.steering * (wished - forces.detail * cover * smoothed);
                store(push + axis * grid.plane + span.index, is_within ? sum : 0.0f);
            }
            store(push + PUSH_DAMPING * grid.plane + span.index,
                  is_within ? forces.steering * cover * (1.0f - forces.detail) : 0.0f);
        }
    }
}
