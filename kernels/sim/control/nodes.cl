/* The control forces (Thürey 2007, sections 9.2 and 9.3). His sums over particle kernels are binomial blurs of the
 * nodes here. With c the particles' coverage, v their velocity, f the fluid's fill and u its velocity:
 *
 *   potential    V = blur(c (1 - (1 - HOLD) f))
 *   attraction   a = attraction ∇V + c lift
 *   velocity     a = steering c (v - detail blur(u) - (1 - detail) u)
 *
 * With a detail of 1 only the low-pass filtered velocity is steered, so the fluid keeps its small eddies. */
#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/sim/control/nodes.h"

#define HOLD 0.35f /* the share of the attraction that remains once a particle is covered with fluid */

INLINE Span span_in(Grid grid, NodeBox box, int x, int y)
{
    return span_at(grid, box.low[0] + x, box.low[1] + y, box.low[2] + get_global_id(2));
}

/* The neighbour `step` nodes along an axis. At the edge of the box, a node is its own neighbour. */
INLINE lanes next_node(__global const float *plane, Grid grid, NodeBox box, Span span, int axis, int step)
{
    const int_lanes to = coordinate(span, axis) + step;
    return (to < box.low[axis]) | (to >= box.high[axis]) ? load(plane + span.index)
                                                         : load(plane + span.index + step * stride_of(grid, axis));
}

INLINE lanes coverage_at(__global const float *target_field, Span span)
{
    return lesser(load(target_field + span.index), 1.0f);
}

__kernel void clear_samples(__global float *sampled, Grid grid, NodeBox box)
{
    FOR_EACH_SPAN (x, box.high[0] - box.low[0])
        for (int k = 0; k < SAMPLED_POTENTIAL; k++)
            store(sampled + k * grid.plane + span_in(grid, box, x, get_global_id(1)).index, 0.0f);
}

__kernel void compute_potential(__global float *sampled, __global const float *target_field, Grid grid, NodeBox box)
{
    FOR_EACH_SPAN (x, box.high[0] - box.low[0]) {
        const Span span = span_in(grid, box, x, get_global_id(1));
        const lanes fill = load(sampled + SAMPLED_FILL * grid.plane + span.index);
        store(sampled + SAMPLED_POTENTIAL * grid.plane + span.index,
              coverage_at(target_field, span) * (1.0f - (1.0f - HOLD) * fill));
    }
}

/* One pass of the filter (1, 2, 1) / 4 along one axis, over all planes. */
__kernel void blur_nodes(__global float *to, __global const float *from, Grid grid, NodeBox box, int along)
{
    FOR_EACH_SPAN (x, box.high[0] - box.low[0]) {
        const Span span = span_in(grid, box, x, get_global_id(1));
        FOR_EACH_AXIS (axis)
            for (int k = 0; k < SAMPLED_PLANES && axis == along; k++) {
                __global const float *plane = from + k * grid.plane;
                store(to + k * grid.plane + span.index,
                      0.5f * load(plane + span.index) + 0.25f * (next_node(plane, grid, box, span, axis, -1) +
                                                                 next_node(plane, grid, box, span, axis, 1)));
            }
    }
}

/* A work item goes down a column. It remembers the greatest deficit of fluid that it has passed, since the updraught
 * drives fluid up from anywhere below a deficit. */
__kernel void compute_forces(__global float *force_field, __global const float *sampled,
                             __global const float *target_field, Grid grid, NodeBox box, ControlForces forces)
{
    __global const float *potential = sampled + SAMPLED_POTENTIAL * grid.plane;
    FOR_EACH_SPAN (x, box.high[0] - box.low[0]) {
        lanes deficit = 0.0f;
        for (int y = box.high[1] - box.low[1] - 1; y >= 0; y--) {
            const Span span = span_in(grid, box, x, y);
            const int_lanes is_within = coordinate(span, 0) < box.high[0];
            const lanes coverage = coverage_at(target_field, span),
                        fill = load(sampled + SAMPLED_FILL * grid.plane + span.index);
            const lanes per_coverage = 1.0f / greater(load(target_field + span.index), 1.0f),
                        share = forces.scales_by_fill ? fill : 1.0f;
            const lanes per_weight = 1.0f / greater(load(sampled + span.index), 1e-3f);
            deficit = greater(deficit, coverage * saturate(1.0f - 4.0f * fill));
            const lanes lifted = coverage * within(span.at[1] + 1.0f - forces.level, 0.0f, 1.0f);
            FOR_EACH_AXIS (axis) {
                const lanes slope = 0.5f * (next_node(potential, grid, box, span, axis, 1) -
                                            next_node(potential, grid, box, span, axis, -1));
                const lanes target_velocity =
                    per_coverage * load(target_field + (TARGET_VELOCITY + axis) * grid.plane + span.index);
                const lanes smoothed = per_weight * load(sampled + (SAMPLED_VELOCITY + axis) * grid.plane + span.index);
                const lanes pull = forces.attraction * slope + lifted * forces.lift[axis] +
                                   (axis == 1 ? forces.updraught * deficit * (1.0f - coverage) : 0.0f);
                const lanes sum =
                    share * pull + forces.steering * (target_velocity - forces.detail * coverage * smoothed);
                store(force_field + axis * grid.plane + span.index, is_within ? sum : 0.0f);
            }
            store(force_field + FORCE_DAMPING * grid.plane + span.index,
                  is_within ? forces.steering * coverage * (1.0f - forces.detail) : 0.0f);
        }
    }
}
