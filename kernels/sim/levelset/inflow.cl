/* The flow of an emitter: its speed times its cross-section, which is measured by rays and so not by the grid.
 *
 * Rays start on a lattice over an upstream face of the emitter's box, and run along its velocity. Each carries the flow
 * of its patch of the face. Where it first enters the shape, it adds that to the liquid's shares. If no air lies behind
 * that point, the flow is also a source in the pressure's equation, since it must push other liquid aside. */
#include "kernels/sim/levelset/volume.cl"

enum { STEPS_OUT = 32 }; /* in one cell, for a ray that leaves an obstacle */

/* The signed distance to the obstacles in m, which is exact only inside them. */
INLINE float obstacle_distance(__global const Shape *shapes, int solid_count, Triple position)
{
    Point point;
    FOR_EACH_AXIS (axis) point.at[axis] = position.at[axis];
    return greatest_lane(nearest_shape_within(shapes, solid_count, point, 1e-6f).distance);
}

/* Finds where a ray first is in the shape and in the open. A thin wall is widened, and can swallow an emitter that
 * stands on it. So a ray that leaves the shape within an obstacle, on its way out of that, goes on for up to a cell. */
INLINE bool find_entry(Grid grid, __global const float *open_fractions, int solid_count, __global const Shape *shapes,
                       Shape shape, InflowRays rays, Triple start, Triple *entry)
{
    float length = FLT_MAX;
    FOR_EACH_AXIS (axis)
        if (rays.direction.at[axis] != 0.0f)
            length = LESSER_OF(length, (rays.end.at[axis] - start.at[axis]) / rays.direction.at[axis]);
    const float spacing = length / rays.samples, tolerance = 1e-4f * rays.cell_size;
    bool has_hit = false;
    for (int first = 0; first < rays.samples; first += LANES) {
        Point point;
        FOR_EACH_AXIS (axis)
            point.at[axis] =
                start.at[axis] + (to_float(first + LANE_NUMBERS) + 0.5f) * spacing * rays.direction.at[axis];
        const EachLane is_inside = {stored_distance(shapes, shape, point, rays.cell_size) <= tolerance};
        for (int lane = 0; lane < LANES; lane++) {
            if (!is_inside.at[lane]) continue;
            has_hit = true;
            *entry = along_ray(start, rays.direction, (first + lane + 0.5f) * spacing);
            const float open =
                solid_count ? open_fractions[index_of(grid, cell_at(grid, *entry, rays.cell_size))] : 1.0f;
            if (open == 1.0f || (open > 0.0f && obstacle_distance(shapes, solid_count, *entry) >= 0.0f)) return true;
        }
    }
    float last = -FLT_MAX;
#pragma nounroll
    for (int step = 0; has_hit && step <= STEPS_OUT; step++) {
        const float distance = obstacle_distance(shapes, solid_count, *entry);
        if (distance <= last) return false;
        if (distance >= 0.0f && open_fractions[index_of(grid, cell_at(grid, *entry, rays.cell_size))] > 0.0f)
            return true;
        last = distance;
        *entry = along_ray(*entry, rays.direction, rays.cell_size / STEPS_OUT);
    }
    return false;
}

/* A row of the launch is one ray, and the lanes are samples along it. */
__kernel void cast_inflow(__global int *shares, __global int *sources, __global int *components,
                          __global const float *phi, Grid grid, __global const float *open_fractions, int solid_count,
                          __global const Shape *shapes, Shape shape, InflowRays rays)
{
    if (get_global_id(0) != 0) return;
    Triple start = rays.first, entry;
    start = along_ray(along_ray(start, rays.pitch[0], get_global_id(1)), rays.pitch[1], get_global_id(2));
    if (!find_entry(grid, open_fractions, solid_count, shapes, shape, rays, start, &entry)) return;
    const int index = index_of(grid, cell_at(grid, entry, rays.cell_size));
    /* Liquid that fills a sealed space stalls the emitter. */
    if (components[index] != NO_COMPONENT &&
        !(components[COMPONENT_AREA * grid.plane + root_of(components, index)] & IS_VENTED))
        return;
    const int key = get_global_id(1) + get_global_size(1) * get_global_id(2);
    const EachLane flow = {round_by_chance(rays.flow, key, rays.seed)};
    atomic_add(shares + index, flow.at[0]);
    const Triple behind = along_ray(entry, rays.direction, -rays.clearance);
    const int upstream = index_of(grid, cell_at(grid, behind, rays.cell_size));
    if (phi[upstream] < 0.0f || (solid_count && open_fractions[upstream] == 0.0f))
        atomic_add(sources + index, flow.at[0]);
}

/* Turns a plane of integers into floats, times `scale`, or back. */
__kernel void convert_counts(__global float *plane, Grid grid, float scale, int to_floats)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes own = load(plane + span.index);
        store(plane + span.index, to_floats ? scale * to_float(as_int_lanes(own))
                                            : as_lanes(round_by_chance(scale * own, span.index + LANE_NUMBERS, 0)));
    }
}
