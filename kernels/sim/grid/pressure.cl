/* Makes the velocity free of divergence: conjugate gradients round a multigrid cycle. Pressure is held as the velocity
 * that its difference across a cell gives in one step. The finest level has the velocity's own grid. */
#include "kernels/sim/grid/multigrid.cl"
#include "kernels/sim/grid/sums.cl"

/* Bit w of `open_walls` is set if wall w is open. There the pressure is zero, half a cell from the last centre. */
INLINE lanes plain_weight(__global const float *open, Solids solids, Grid grid, Span span, int axis, int open_walls)
{
    lanes weight = opening_of(open, solids, span, axis);
    FOR_EACH_AXIS (along) weight = coordinate(span, along) < grid.cells[along] + (along == axis) ? weight : 0.0f;
    if (grid.periodic[axis] && grid.cells[axis] > 1) return weight;
    weight *= coordinate(span, axis) == 0 ? (lanes)(2 * (open_walls >> 2 * axis & 1)) : 1.0f;
    return weight * (coordinate(span, axis) == grid.cells[axis] ? (lanes)(open_walls >> 2 * axis & 2) : 1.0f);
}

__kernel void weigh_finest(__global float *levels, Grid grid, __global const float *open, Solids solids, int open_walls)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        int_lanes word = 0;
        FOR_EACH_AXIS (axis) word |= face_bits(plain_weight(open, solids, grid, span, axis, open_walls), axis);
        store(PLANE(PLANE_WEIGHTS, grid) + span.index, as_lanes(word));
    }
}

/* A coarse face weighs the mean of the fine faces that it covers, rounded up so that none closes. */
__kernel void weigh_coarser(__global float *levels, Grid fine, Grid coarse)
{
    const int covered = 1 << (DIMENSIONS - 1);
    for (int x = get_global_id(0); x <= coarse.cells[0]; x += get_global_size(0)) {
        const Span span = own_span(coarse, x);
        int sums[3] = {0, 0, 0}, word = 0;
        float leak = 0.0f;
        UNROLLED_FOR (int child = 0; child < 1 << DIMENSIONS; child++) {
            int at[3] = {0, 0, 0}, beyond = 0;
            FOR_EACH_AXIS (axis) {
                at[axis] = LESSER_OF(2 * span.at[axis] + (child >> axis & 1), fine.cells[axis]);
                beyond |= (at[axis] == fine.cells[axis]) << axis;
            }
            const int index = span_at(fine, at[0], at[1], at[2]).index;
            const int faces = as_int(PLANE(PLANE_WEIGHTS, fine)[index]);
            FOR_EACH_AXIS (axis)
                if (!(child >> axis & 1) && !(beyond & ~(1 << axis)))
                    sums[axis] += faces >> FACE_BITS * axis & FACE_MASK;
#ifdef HAS_SURFACE
            if (!beyond) leak += PLANE(PLANE_LEAK, fine)[index];
#endif
        }
        FOR_EACH_AXIS (axis)
            if (!coarse.periodic[axis] || coarse.cells[axis] > 1)
                word |= (sums[axis] + covered - 1) / covered << FACE_BITS * axis;
        PLANE(PLANE_WEIGHTS, coarse)[span.index] = as_float(word);
#ifdef HAS_SURFACE
        PLANE(PLANE_LEAK, coarse)[span.index] = leak / covered;
#endif
    }
}

__kernel void invert_diagonal(__global float *levels, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        lanes sum = leak_of(levels, grid, span.index);
        FOR_EACH_AXIS (axis)
            sum += FACE_SCALE(axis) *
                   (raw_weight(levels, grid, span.index, axis, -1) + raw_weight(levels, grid, span.index, axis, 1));
        store(PLANE(PLANE_INVERSE_DIAGONAL, grid) + span.index, in_row(grid, span) & (sum > 0.0f) ? 1.0f / sum : 0.0f);
    }
}

/* A face passes the fluid through its open share, and an obstacle through the rest (Batty, Bertails, Bridson 2007). */
INLINE lanes flux(__global const float *velocity, Grid grid, __global const float *open,
                  __global const Shape *obstacles, Solids solids, Span span, int axis)
{
    const lanes speed = load(velocity + axis * grid.plane + span.index);
    if (!solids.count) return speed;
    const lanes opening = opening_of(open, solids, span, axis);
    return opening * speed + (1.0f - opening) * solid_speed(obstacles, solids, span, axis, opening);
}

INLINE int_lanes is_solved(__global const float *levels, Grid grid, Span span)
{
    return load(PLANE(PLANE_INVERSE_DIAGONAL, grid) + span.index) > (lanes)0.0f;
}

/* Unless `swelling` is 0, it is the outflow that each unit of `burnt` asks for. */
__kernel void measure_inflow(__global float *levels, Grid grid, __global const float *velocity,
                             __global const float *open, __global const Shape *obstacles, Solids solids,
                             __global const float *burnt, float swelling)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        lanes inflow = swelling != 0.0f ? swelling * load(burnt + span.index) : (lanes)0.0f;
        FOR_EACH_AXIS (axis)
            inflow += flux(velocity, grid, open, obstacles, solids, span, axis) -
                      flux(velocity, grid, open, obstacles, solids, next_span(grid, span, axis), axis);
        store(PLANE(PLANE_RESIDUAL, grid) + span.index, is_solved(levels, grid, span) ? inflow : 0.0f);
    }
}

__kernel void sum_inflow(__global const float *levels, Grid grid, __global float *sums, int counts_cells)
{
    __local float shared[LARGEST_GROUP];
    lanes sum = 0.0f;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes one = is_solved(levels, grid, span) ? (lanes)1.0f : (lanes)0.0f;
        sum += counts_cells ? one : load(PLANE(PLANE_RESIDUAL, grid) + span.index);
    }
    leave_part(sums, sum, shared);
}

/* What cannot leave a closed domain squeezes all of its fluid alike. */
__kernel void spread_excess(__global float *levels, Grid grid, __global const float *sums)
{
    const float share = sums[SUM_EXCESS] / GREATER_OF(sums[SUM_CELLS], 1.0f);
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        __global float *at = PLANE(PLANE_RESIDUAL, grid) + span.index;
        store(at, is_solved(levels, grid, span) ? load(at) - share : 0.0f);
    }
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
    const float sum = sum_of_parts(sums, shared);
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

/* NaN stays NaN. */
INLINE lanes capped(lanes value, float most)
{
    return lesser(most, greater(-most, value));
}

/* Pushes the velocity by `share` of the pressure at `offset`. Closed faces take their obstacle's. */
__kernel void push_by_pressure(__global float *velocity, __global const float *pressure, int offset, float share,
                               __global const float *levels, Grid grid, __global const float *open,
                               __global const Shape *obstacles, Solids solids)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        FOR_EACH_AXIS (axis) {
            __global float *face = velocity + axis * grid.plane + span.index;
            const lanes rise =
                beside(pressure + offset, grid, span, axis, 0) - beside(pressure + offset, grid, span, axis, -1);
            const lanes opening = opening_of(open, solids, span, axis);
            const lanes weight = face_number(PLANE(PLANE_WEIGHTS, grid) + span.index, axis);
            const lanes push = weight > 0.0f ? (weight > opening ? 2.0f * share : share) * rise : 0.0f;
            store(face, opening > 0.0f ? capped(load(face) - push, solids.fastest)
                                       : solid_speed(obstacles, solids, span, axis, opening));
        }
    }
}

__kernel void add_to_pressure(__global float *pressure, __global const float *search, Grid grid, float most)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        store(pressure + index,
              capped(REMEMBERED_SHARE * load(pressure + index) + load(search + 2 * grid.plane + index), most));
    }
}
