/* Finds an emitter's inlet by sphere tracing (Hart 1996). Each ray adds its share of the silhouette to the first open
 * cell that it meets in the shape. The shares are exact for a box, however small, and in any direction. */
#include "kernels/core/scene/shape.cl"
#include "kernels/sim/lbm/inlet.h"
#include "kernels/sim/lbm/walls.cl"

enum { MAX_RAY_STEPS = 1024 };

/* Returns the distance in cells from the centre of the cell to the nearest listed obstacle. */
INLINE lanes obstacle_clearance(__global const Shape *shapes, const InletRays *rays, InletBox box, Point cell)
{
    FOR_EACH_AXIS (axis) cell.at[axis] = (cell.at[axis] + box.low[axis] + 0.5f) * rays->cell_size;
    lanes clearance = 1.0f;
    UNROLLED_FOR (int word = 0; word < (MAX_OBSTACLES + 31) / 32; word++)
        for (uint bits = rays->obstacles[word], i = 32 * word; bits; bits >>= 1, i++)
            if (bits & 1)
                clearance =
                    lesser(clearance, stored_distance(shapes, shapes[i], cell, rays->cell_size) / rays->cell_size);
    return clearance;
}

/* Marches each ray from `start`, and returns the index of its cell in the box, or -1. A ray that hits the shape within
 * an obstacle goes on to the obstacle's surface, if that comes within a cell of the shape. */
INLINE int_lanes trace_rays(__global const Shape *shapes, const InletRays *rays, InletBox box, Point start,
                            int_lanes is_under_way)
{
    int_lanes found = -1, has_hit = 0;
    lanes travelled = 0.0f;
    for (int step = 0; step < MAX_RAY_STEPS && any_lane(is_under_way); step++) {
        Point point, cell;
        int_lanes index = 0;
        int stride = 1;
        FOR_EACH_AXIS (axis) {
            const lanes at = start.at[axis] + travelled * rays->direction[axis];
            point.at[axis] = (at + box.low[axis]) * rays->cell_size;
            /* A point on the border of two cells belongs to the one downstream. */
            cell.at[axis] = round_down(at + 0.01f * rays->direction[axis]);
            is_under_way &= (cell.at[axis] >= 0.0f) & (cell.at[axis] < (float)box.cells[axis]);
            index += to_int(within(cell.at[axis], 0.0f, box.cells[axis] - 1.0f)) * stride;
            stride *= box.cells[axis];
        }
        const lanes distance = stored_distance(shapes, rays->shape, point, 2.0f * rays->cell_size) / rays->cell_size;
        has_hit = (distance <= 0.05f * rays->least_step) | (has_hit & (distance <= 1.0f));
        if (any_lane(has_hit & is_under_way)) {
            const int_lanes arrives = is_under_way & has_hit & (obstacle_clearance(shapes, rays, box, cell) > TOUCHING);
            found = arrives ? index : found;
            is_under_way &= arrives == 0;
        }
        travelled += has_hit ? (lanes)0.5f : greater(distance, rays->least_step);
    }
    return found;
}

__kernel void cast_inlet_rays(__global int *areas, InletBox box, InletRays rays, __global const Shape *shapes)
{
    FOR_EACH_SPAN (x, rays.counts[0]) {
        const Span span = {{x, get_global_id(1), get_global_id(2)}, 0};
        Point start;
        lanes area = 1.0f / box.area_unit;
        FOR_EACH_AXIS (axis) {
            const lanes from = to_float(coordinate(span, axis) + rays.first[axis]) * rays.spacing[axis];
            const lanes low = greater(from, rays.low[axis]), high = lesser(from + rays.spacing[axis], rays.high[axis]);
            const float forward = rays.direction[axis];
            if (axis == rays.face) {
                /* Just inside the box, so that rounding cannot hide a face that lies on it. */
                const float inset = 0.25f * LESSER_OF(rays.high[axis] - rays.low[axis], 0.01f);
                start.at[axis] = forward > 0.0f ? rays.low[axis] + inset : rays.high[axis] - inset;
                area *= GREATER_OF(forward, -forward);
            } else {
                start.at[axis] = 0.5f * (low + high);
                area *= greater(high - low, 0.0f);
            }
        }
        const union {
            int_lanes wide[2];
            int at[2][LANES];
        } hits = {{trace_rays(shapes, &rays, box, start, coordinate(span, 0) < rays.counts[0]), to_int(area + 0.5f)}};
        for (int lane = 0; lane < LANES; lane++)
            if (hits.at[0][lane] >= 0) atomic_add(areas + hits.at[0][lane], hits.at[1][lane]);
    }
}
