/* Advects tracers by the midpoint rule (RK2). One that has lived its life, or left by a wall, starts again somewhere
 * else. */
#include "kernels/sim/particles/flow.cl"
#include "kernels/sim/shapes/slide.cl"

INLINE lanes random_unit(uint rng_seed, int index, int purpose)
{
    return hash_unit(hash_mix(as_uint_lanes(index + LANE_NUMBERS) + rng_seed) + (uint)purpose);
}

__kernel void scatter_tracers(__global float *state, int row_length, int plane, uint rng_seed)
{
    FOR_EACH_SPAN (x, row_length) {
        const int index = x + row_length * get_global_id(1);
        for (int part = 0; part <= DIMENSIONS; part++)
            store(state + part * plane + index, random_unit(rng_seed, index, part));
    }
}

/* Slides a tracer's step along the obstacles. Its ends run from 0 to 1 across the domain. */
INLINE Point slid(Point start, Point end, __global const Shape *obstacles, Barriers barriers, float time_step)
{
    FOR_EACH_AXIS (axis) {
        start.at[axis] *= barriers.sides[axis];
        end.at[axis] *= barriers.sides[axis];
    }
    end = slide_point(obstacles, barriers, start, end, time_step).end;
    FOR_EACH_AXIS (axis) end.at[axis] /= barriers.sides[axis];
    return end;
}

INLINE void move_row(__global float *state, int row_length, int plane, uint rng_seed, __global const float *velocity,
                     Grid grid, float cells_per_speed, float ageing, __global const Shape *obstacles, Barriers barriers,
                     float time_step)
{
    FOR_EACH_SPAN (x, row_length) {
        const int index = x + row_length * get_global_id(1);
        Point stored, start, halfway, end;
        FOR_EACH_AXIS (axis) {
            stored.at[axis] = load(state + axis * plane + index);
            start.at[axis] = stored.at[axis] * (float)grid.cells[axis];
        }
        const Point first = velocity_at(velocity, grid, start);
        FOR_EACH_AXIS (axis) halfway.at[axis] = start.at[axis] + 0.5f * cells_per_speed * first.at[axis];
        const Point second = velocity_at(velocity, grid, halfway);
        FOR_EACH_AXIS (axis) end.at[axis] = stored.at[axis] + cells_per_speed / grid.cells[axis] * second.at[axis];
        if (barriers.end) end = slid(stored, end, obstacles, barriers, time_step);

        const lanes age = load(state + DIMENSIONS * plane + index) + ageing;
        int_lanes goes_on = age < 1.0f;
        FOR_EACH_AXIS (axis) {
            lanes at = end.at[axis];
            if (grid.periodic[axis]) at -= round_down(within(at, -1e6f, 1e6f));
            goes_on &= (at >= 0.0f) & (at <= 1.0f);
            end.at[axis] = at;
        }
        FOR_EACH_AXIS (axis)
            store(state + axis * plane + index, goes_on ? end.at[axis] : random_unit(rng_seed, index, axis));
        store(state + DIMENSIONS * plane + index, goes_on ? age : 0.0f);
    }
}

/* These are two kernels, so that a scene without obstacles does not compile the collisions. */
__kernel void move_tracers(__global float *state, int row_length, int plane, uint rng_seed,
                           __global const float *velocity, Grid grid, float cells_per_speed, float ageing)
{
    move_row(state, row_length, plane, rng_seed, velocity, grid, cells_per_speed, ageing, 0, (Barriers){0}, 0.0f);
}

__kernel void move_tracers_among_solids(__global float *state, int row_length, int plane, uint rng_seed,
                                        __global const float *velocity, Grid grid, float cells_per_speed, float ageing,
                                        __global const Shape *obstacles, Barriers barriers, float time_step)
{
    move_row(state, row_length, plane, rng_seed, velocity, grid, cells_per_speed, ageing, obstacles, barriers,
             time_step);
}
