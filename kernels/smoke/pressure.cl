/* Makes the velocity free of divergence: conjugate gradients round a multigrid cycle. Pressure is held as the velocity
 * that its difference across a cell gives in one step. The finest level has the velocity's own grid. */
#include "kernels/compute/maths.cl"
#include "kernels/smoke/multigrid.cl"

enum { LARGEST_GROUP = 64 };

/* Bit w of `open_walls` is set if wall w is open. There the pressure is zero, half a cell from the last centre. */
__kernel void weigh_finest(__global float *levels, Grid grid, __global const float *open, int open_walls)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        FOR_EACH_AXIS (axis) {
            lanes weight = load(open + axis * grid.plane + span.index);
            FOR_EACH_AXIS (along)
                weight = coordinate(span, along) < grid.cells[along] + (along == axis) ? weight : 0.0f;
            if (!grid.periodic[axis] || grid.cells[axis] == 1) {
                weight *= coordinate(span, axis) == 0 ? (lanes)(2 * (open_walls >> 2 * axis & 1)) : 1.0f;
                weight *= coordinate(span, axis) == grid.cells[axis] ? (lanes)(open_walls >> 2 * axis & 2) : 1.0f;
            }
            store(PLANE(PLANE_WEIGHTS + axis, grid) + span.index, weight);
        }
    }
}

/* A coarse face weighs the mean of the fine faces that it covers. */
__kernel void weigh_coarser(__global float *levels, Grid fine, Grid coarse)
{
    for (int x = get_global_id(0); x <= coarse.cells[0]; x += get_global_size(0)) {
        const Span span = own_span(coarse, x);
        FOR_EACH_AXIS (axis) {
            float sum = 0.0f;
            for (int child = 0; child < 1 << DIMENSIONS; child++) {
                int at[3] = {0, 0, 0};
                bool exists = !(child >> axis & 1) && !(coarse.periodic[axis] && coarse.cells[axis] == 1);
                FOR_EACH_AXIS (along) {
                    at[along] = 2 * span.at[along] + (child >> along & 1);
                    if (along == axis)
                        at[along] = min(at[along], fine.cells[along]);
                    else
                        exists = exists && at[along] < fine.cells[along];
                }
                if (exists) sum += PLANE(PLANE_WEIGHTS + axis, fine)[span_at(fine, at[0], at[1], at[2]).index];
            }
            PLANE(PLANE_WEIGHTS + axis, coarse)[span.index] = sum / (1 << (DIMENSIONS - 1));
        }
    }
}

__kernel void invert_diagonal(__global float *levels, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        lanes sum = 0.0f;
        FOR_EACH_AXIS (axis)
            sum += face_weight(levels, grid, span.index, axis, -1) + face_weight(levels, grid, span.index, axis, 1);
        store(PLANE(PLANE_INVERSE_DIAGONAL, grid) + span.index, in_row(grid, span) & (sum > 0.0f) ? 1.0f / sum : 0.0f);
    }
}

__kernel void measure_inflow(__global float *levels, Grid grid, __global const float *velocity,
                             __global const float *open)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        lanes inflow = 0.0f;
        FOR_EACH_AXIS (axis) {
            const int low = axis * grid.plane + span.index, high = low + stride_of(grid, axis);
            inflow += load(open + low) * load(velocity + low) - load(open + high) * load(velocity + high);
        }
        store(PLANE(PLANE_RESIDUAL, grid) + span.index, in_row(grid, span) ? inflow : 0.0f);
    }
}

/* The sum over a work group, in a fixed order. Only its first item gets it. */
INLINE float group_sum(lanes value, __local float *shared)
{
#if LANES == 1
    shared[get_local_id(0)] = value;
    barrier(CLK_LOCAL_MEM_FENCE);
    for (int item = 1; item < get_local_size(0) && get_local_id(0) == 0; item++) value += shared[item];
#endif
    return sum_of_lanes(value);
}

INLINE void leave_part(__global float *sums, lanes value, __local float *shared)
{
    const float sum = group_sum(value, shared);
    if (get_local_id(0) != 0) return;
    const int group = get_group_id(0) + get_num_groups(0) * (get_global_id(1) + get_global_size(1) * get_global_id(2));
    sums[SUM_PARTS + group] = sum;
    if (group == 0) sums[SUM_COUNT] = get_num_groups(0) * get_global_size(1) * get_global_size(2);
}

/* With `smooth`, this is also the cycle's last sweep. */
__kernel void measure_alignment(__global float *levels, Grid grid, __global float *sums, int smooth)
{
    __local float shared[LARGEST_GROUP];
    lanes sum = 0.0f;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes correction = smooth ? sweep(levels, grid, span, PLANE_SPARE, PLANE_CORRECTION, SECOND_DAMPING)
                                        : load(PLANE(PLANE_CORRECTION, grid) + span.index);
        sum += correction * load(PLANE(PLANE_RESIDUAL, grid) + span.index);
    }
    leave_part(sums, sum, shared);
}

/* `search` holds the direction, the operator applied to it, and the solution so far. */
__kernel void turn_search(__global float *search, __global const float *levels, Grid grid, __global float *sums,
                          int is_first)
{
    __local float shared[LARGEST_GROUP];
    const float turn = sums[SUM_TURN];
    lanes sum = 0.0f;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        lanes direction = load(PLANE(PLANE_CORRECTION, grid) + span.index);
        lanes effect = outflow(levels, grid, span, PLANE(PLANE_CORRECTION, grid), 0, false);
        if (!is_first) {
            direction += turn * load(search + span.index);
            effect += turn * load(search + grid.plane + span.index);
        }
        store(search + span.index, direction);
        store(search + grid.plane + span.index, effect);
        sum += direction * effect;
    }
    leave_part(sums, sum, shared);
}

/* The limits lie beyond what a solvable problem asks for. They keep one that has no solution finite: a wall that blows
 * into a sealed pocket, or rounding once the residual is gone. */
__kernel void finish_sum(__global float *sums, int is_alignment)
{
    __local float shared[LARGEST_GROUP];
    float part = 0.0f;
    for (int i = get_local_id(0); i < (int)sums[SUM_COUNT]; i += get_local_size(0)) part += sums[SUM_PARTS + i];
    const float sum = LANES == 1 ? group_sum(part, shared) : part;
    if (get_global_id(0) != 0) return;
    const float alignment = sums[SUM_ALIGNMENT];
    if (is_alignment) {
        sums[SUM_TURN] = sum > 0.0f && sum < 4.0f * alignment ? sum / alignment : 0.0f;
        sums[SUM_ALIGNMENT] = sum;
    } else {
        sums[SUM_STEP] = sum > 0.0f && alignment > 0.0f && alignment < 16.0f * sum ? alignment / sum : 0.0f;
    }
}

__kernel void step_search(__global float *search, __global float *levels, Grid grid, __global const float *sums,
                          int is_first)
{
    const float step = sums[SUM_STEP];
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        __global float *solution = search + 2 * grid.plane + index, *residual = PLANE(PLANE_RESIDUAL, grid) + index;
        store(solution, (is_first ? 0.0f : load(solution)) + step * load(search + index));
        store(residual, load(residual) - step * load(search + grid.plane + index));
    }
}

/* Pushes the velocity by `share` of the pressure at `offset`, and stops it on closed faces. */
__kernel void push_by_pressure(__global float *velocity, __global const float *pressure, int offset, float share,
                               __global const float *levels, __global const float *open, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        FOR_EACH_AXIS (axis) {
            const int face = axis * grid.plane + span.index;
            const lanes rise =
                beside(pressure + offset, grid, span, axis, 0) - beside(pressure + offset, grid, span, axis, -1);
            const lanes opening = load(open + face), weight = face_weight(levels, grid, span.index, axis, -1);
            const lanes push = weight > 0.0f ? (weight > opening ? 2.0f * share : share) * rise : 0.0f;
            store(velocity + face, opening > 0.0f ? load(velocity + face) - push : 0.0f);
        }
    }
}

__kernel void add_to_pressure(__global float *pressure, float keep, __global const float *search, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        store(pressure + index, keep * load(pressure + index) + load(search + 2 * grid.plane + index));
    }
}
