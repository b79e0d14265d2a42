/* The projection of a liquid. The pressure is zero on the surface itself, wherever it passes between two centres
 * (Gibou, Fedkiw, Cheng, Kang 2002). The level's ghosts must be filled. */
#define HAS_SURFACE 1
#include "kernels/sim/grid/pressure.cl"

#define THINNEST 0.02f /* cells between a centre and the surface */
#define KNOWN_ZERO 1e-30f

/* 1 over the share of the way from the wet one of two centres to the other that lies in liquid. */
INLINE lanes steepening(lanes one, lanes other)
{
    return lesser(magnitude(one - other) / greater(-lesser(one, other), 1e-9f), 1.0f / THINNEST);
}

__kernel void weigh_liquid(__global float *levels, Grid grid, __global const float *level, __global const float *open,
                           Solids solids, int open_walls)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        const lanes own = load(level + span.index);
        int_lanes word = 0;
        lanes leak = 0.0f;
        FOR_EACH_AXIS (axis)
            UNROLLED_FOR (int side = 0; side < 2; side++) {
                if (!any_lane(own < (lanes)0.0f)) continue;
                const lanes other = load(level + span.index + (2 * side - 1) * stride_of(grid, axis));
                const lanes weight =
                    plain_weight(open, solids, grid, side ? next_span(grid, span, axis) : span, axis, open_walls);
                if (side == 0) word |= face_bits(greater(own, other) < 0.0f ? weight : 0.0f, axis);
                leak += other < 0.0f ? 0.0f : weight * steepening(own, other);
            }
        store(PLANE(PLANE_WEIGHTS, grid) + span.index, as_lanes(word));
        store(PLANE(PLANE_LEAK, grid) + span.index, own < 0.0f ? leak : 0.0f);
    }
}

/* With `forgets`, faces that no liquid can pass become exactly 0, and no other is. */
__kernel void push_liquid(__global float *velocity, __global const float *pressure, int offset, Grid grid,
                          __global const float *level, __global const float *open, Solids solids, int open_walls,
                          int forgets)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        const lanes high = load(level + span.index);
        FOR_EACH_AXIS (axis) {
            __global float *face = velocity + axis * grid.plane + span.index;
            const lanes low = load(level + span.index - stride_of(grid, axis));
            if (!any_lane(lesser(low, high) < (lanes)0.0f)) {
                if (forgets) store(face, 0.0f);
                continue;
            }
            const lanes rise = (high < 0.0f ? beside(pressure + offset, grid, span, axis, 0) : 0.0f) -
                               (low < 0.0f ? beside(pressure + offset, grid, span, axis, -1) : 0.0f);
            const lanes opening = opening_of(open, solids, span, axis);
            const lanes weight = plain_weight(open, solids, grid, span, axis, open_walls);
            const lanes steepness = greater(low, high) >= 0.0f ? steepening(low, high)
                                    : weight > opening         ? (lanes)2.0f
                                                               : (lanes)1.0f;
            lanes speed = load(face) - (weight > 0.0f ? (forgets ? 1.0f : REMEMBERED_SHARE) * steepness * rise : 0.0f);
            if (forgets)
                speed = lesser(-lesser(low, high), opening) > 0.0f ? (speed == 0.0f ? KNOWN_ZERO : speed) : 0.0f;
            store(face, capped(speed, solids.fastest));
        }
    }
}

__kernel void remember_pressure(__global float *pressure, __global const float *search, __global const float *levels,
                                Grid grid, float most)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes sum = REMEMBERED_SHARE * load(pressure + span.index) + load(search + 2 * grid.plane + span.index);
        store(pressure + span.index, is_solved(levels, grid, span) ? capped(sum, most) : 0.0f);
    }
}

/* Each face that is exactly 0 takes the mean of its neighbours that are not. */
__kernel void carry_outward(__global float *to, __global const float *from, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0] + 1) {
        const Span span = own_span(grid, x);
        FOR_EACH_AXIS (component) {
            __global const float *plane = from + component * grid.plane;
            lanes speed = load(plane + span.index), sum = 0.0f, count = 0.0f;
            if (any_lane(speed == (lanes)0.0f)) {
                FOR_EACH_AXIS (axis)
                    UNROLLED_FOR (int step = -1; step <= 1; step += 2) {
                        const lanes next = beside(plane, grid, span, axis, step);
                        sum += next;
                        count += next != 0.0f ? (lanes)1.0f : (lanes)0.0f;
                    }
                speed = speed == 0.0f ? sum / greater(count, 1.0f) : speed;
            }
            store(to + component * grid.plane + span.index, speed);
        }
    }
}
