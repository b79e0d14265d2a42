/* Shaping the level, keeping it a distance, and measuring it. `room` is the open share of each cell, if there are any
 * solids. */
#include "kernels/sim/grid/faces.cl"
#include "kernels/sim/grid/sums.cl"
#include "kernels/sim/levelset/level.h"

INLINE lanes room_at(__global const float *room, int solid_count, int index)
{
    return solid_count ? load(room + index) : (lanes)1.0f;
}

__kernel void measure_room(__global float *room, Grid grid, __global const float *open)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        lanes sum = 0.0f;
        FOR_EACH_AXIS (axis)
            sum += face_number(open + index, axis) + face_number(open + index + stride_of(grid, axis), axis);
        store(room + index, sum * (0.5f / DIMENSIONS));
    }
}

__kernel void drain_all(__global float *level, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0]) store(level + own_span(grid, x).index, FARTHEST_LEVEL);
}

/* Joins a shape to the liquid, or with a `sign` of -1 cuts it out. */
__kernel void shape_liquid(__global float *level, Grid grid, Triple cell_size, __global const Shape *shapes,
                           Shape shape, float sign)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const float cell = cell_size.at[0];
        const lanes distance =
            stored_distance(shapes, shape, place_of(span, -1, cell_size), FARTHEST_LEVEL * cell) / cell;
        store(level + span.index, sign * lesser(sign * load(level + span.index), greater(distance, -FARTHEST_LEVEL)));
    }
}

/* The cells that the flow goes out through open walls in a step; or with a `sign` of -1, that it comes in. */
INLINE lanes way_through_walls(__global const float *velocity, Grid grid, Span span, int open_walls, float sign)
{
    lanes way = 0.0f;
    FOR_EACH_AXIS (axis)
        UNROLLED_FOR (int side = 0; side < 2; side++) {
            if (!(open_walls >> (2 * axis + side) & 1)) continue;
            const lanes speed = load(velocity + axis * grid.plane + span.index + side * stride_of(grid, axis));
            way += coordinate(span, axis) == side * (grid.cells[axis] - 1)
                       ? greater((side ? sign : -sign) * speed, 0.0f)
                       : 0.0f;
        }
    return way;
}

/* What comes in through an open wall is air. */
__kernel void let_air_in(__global float *level, Grid grid, __global const float *velocity, float cells_per_speed,
                         int open_walls)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes way = way_through_walls(velocity, grid, span, open_walls, -cells_per_speed);
        const lanes own = load(level + span.index);
        store(level + span.index, way > 0.0f ? lesser(greater(own, -0.5f) + way, FARTHEST_LEVEL) : own);
    }
}

/* One step toward a distance. Cells at the surface are only scaled, and only when they are far off, so that it stays
 * where it is; the others follow Godunov's upwind rule. Solid cells take the mean of their neighbours, so the liquid
 * meets them as it does a wall. */
__kernel void reinitialise(__global float *to, __global const float *from, Grid grid, __global const float *room,
                           int solid_count)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        const lanes own = load(from + index), sign = own < 0.0f ? (lanes)-1.0f : (lanes)1.0f;
        lanes upwind = 0.0f, steepest = 0.0f, nearest = 1.0f, mean = 0.0f, weights = 0.0f;
        FOR_EACH_AXIS (axis) {
            lanes falls[2];
            UNROLLED_FOR (int side = 0; side < 2; side++) {
                const int next = index + (2 * side - 1) * stride_of(grid, axis);
                const lanes is_open = room_at(room, solid_count, next) > 0.0f ? (lanes)1.0f : (lanes)0.0f;
                falls[side] = is_open * sign * (own - load(from + next));
                mean += (is_open + 1e-3f) * load(from + next);
                weights += is_open + 1e-3f;
            }
            const lanes fall = greater(greater(falls[0], falls[1]), 0.0f);
            const lanes slope = greater(fall, 0.5f * magnitude(falls[0] - falls[1]));
            upwind += fall * fall;
            steepest += slope * slope;
            nearest = lesser(nearest, sign * own - fall);
        }
        steepest = greater(root(steepest), 0.1f);
        const lanes scaled = own * blend(1.0f, within(steepest, 0.75f, 1.35f) / steepest, 0.4f);
        const lanes marched = sign * greater(sign * own + 0.5f * (1.0f - root(upwind)), 1e-3f);
        const lanes next = within(nearest <= 0.0f ? scaled : marched, -FARTHEST_LEVEL, FARTHEST_LEVEL);
        store(to + index, room_at(room, solid_count, index) > 0.0f ? next : mean / weights);
    }
}

/* In cells. The area is how fast the volume grows as the surface moves outward. */
__kernel void measure_liquid(__global const float *level, Grid grid, __global const float *room, int solid_count,
                             __global float *sums, int measure, __global const float *velocity, float cells_per_speed,
                             int open_walls)
{
    __local float shared[LARGEST_GROUP];
    lanes sum = 0.0f;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes own = load(level + span.index);
        lanes part = unit_range(measure == MEASURE_AREA ? 1.0f - magnitude(own) : 0.5f - own);
        if (measure == MEASURE_OUTFLOW) part *= way_through_walls(velocity, grid, span, open_walls, cells_per_speed);
        sum += in_row(grid, span) ? part * room_at(room, solid_count, span.index) : 0.0f;
    }
    leave_part(sums, sum, shared);
}

__kernel void restore_volume(__global float *level, Grid grid, __global const float *sums)
{
    const float farthest = 0.1f; /* cells in a step */
    const lanes rise = within((sums[SUM_VOLUME] - sums[SUM_FOUND]) / (sums[SUM_AREA] + 1.0f), -farthest, farthest);
    FOR_EACH_SPAN (x, grid.cells[0]) {
        __global float *at = level + own_span(grid, x).index;
        store(at, load(at) - rise);
    }
}

/* Air takes the colour of its wettest neighbour, or the surface would pale. */
__kernel void colour_air(__global float *to, __global const float *from, __global const float *level, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes own = load(level + span.index);
        lanes least = own > 0.3f ? own : -FLT_MAX, colour[3];
        UNROLLED_FOR (int channel = 0; channel < 3; channel++)
            colour[channel] = load(from + channel * grid.plane + span.index);
        FOR_EACH_AXIS (axis)
            UNROLLED_FOR (int step = -1; step <= 1; step += 2) {
                const lanes next = load(level + span.index + step * stride_of(grid, axis));
                if (!any_lane(next < least)) continue;
                UNROLLED_FOR (int channel = 0; channel < 3; channel++)
                    colour[channel] =
                        next < least ? beside(from + channel * grid.plane, grid, span, axis, step) : colour[channel];
                least = lesser(next, least);
            }
        UNROLLED_FOR (int channel = 0; channel < 3; channel++)
            store(to + channel * grid.plane + span.index, colour[channel]);
    }
}
