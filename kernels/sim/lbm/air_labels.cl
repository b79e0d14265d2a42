/* Finds the pockets of air, on a dense grid over the domain, since a large pocket has no tiles inside (after Anderl et
 * al. 2014). A pocket is a connected component of gas and interface cells.
 *
 * The gas of the earlier pockets goes to the new ones that overlap them, in proportion to the volume. So a pocket that
 * splits hands its pressure to each part, pockets that merge pool their gas, and none is lost or made. */
#pragma once

#include "kernels/sim/grid/components.cl"
#include "kernels/sim/lbm/air.h"
#include "kernels/sim/lbm/fixed_sum.cl"
#include "kernels/sim/lbm/walls.cl"

#define NO_ROOM 0.999f /* a fill past which a cell holds no air. At the start all liquid is interface. */

/* At a component's root, these planes of components.cl hold its label, and whether it is open. */
enum { ROOT_LABEL = COMPONENT_DEFICIT, ROOT_IS_OPEN = COMPONENT_AREA };

/* Whether a span of a tile on the finest level lies on the grid. */
INLINE bool is_on_grid(Grid grid, Span span)
{
    bool is_on = true;
    FOR_EACH_AXIS (axis) is_on &= span.at[axis] >= 0 && span.at[axis] < grid.cells[axis];
    return is_on;
}

/* Adds each lane's value to a sum of its pocket. A span mostly has one. */
INLINE void add_by_pocket(__global int *sums, int sum_count, int sum, int_lanes labels, lanes values)
{
    for (int label; (label = greatest_whole_lane(labels)) >= FIRST_POCKET; labels = labels == label ? 0 : labels)
        add_to_fixed_sum(sums + 2 * (label * sum_count + sum), labels == label ? values : 0.0f);
}

INLINE float fixed_sum_value(__global const int *total)
{
    return total[0] + total[1] * (1.0f / TALLY_UNIT);
}

INLINE float pocket_sum(__global const int *sums, int label, int sum)
{
    return fixed_sum_value(sums + 2 * (label * POCKET_SUMS + sum));
}

/* `occupancy` starts as zeros, which is gas. A coarse tile holds only liquid. */
__kernel void mark_liquid(TILE_PARAMETERS, __global float *occupancy, Grid grid)
{
    OPEN_TILE(context);
    const int level = context.tile->level, across = 1 << level;
    FOR_EACH_TILE_SPAN (cell) {
        const Span span = world_span(context, cell);
        const lanes state = load(PLANE(own_floats(context, cell), PLANE_STATE));
        const lanes value = is_kind(state, CELL_SOLID)                                   ? (lanes)OCCUPIED_BY_SOLID
                            : fill_of(state) > NO_ROOM                                   ? (lanes)OCCUPIED_BY_LIQUID
                            : (flags_of(state) & (CELL_KIND | GAS_DRAINS)) == GAS_DRAINS ? (lanes)OCCUPIED_BY_DRAIN
                                                                                         : fill_of(state);
        for (int part = 0; part < 1 << DIMENSIONS * level; part++) {
            const Span fine =
                span_at(grid, span.at[0] * across + part % across * LANES, span.at[1] * across + part / across % across,
                        span.at[2] * across + part / across / across);
            if (is_on_grid(grid, fine))
                store_where(occupancy + fine.index, level ? (lanes)OCCUPIED_BY_LIQUID : value, in_row(grid, fine));
        }
    }
}

/* In cells. Beyond two cells from an obstacle it may be too small, but is never under that. */
__kernel void measure_clearance(__global float *clearance, Grid grid, __global const Shape *obstacles, AirLabelling air)
{
    const float size = air.cell_size;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const Point centre = place_of(span, -1, (Triple){{size, size, size}});
        store(clearance + span.index,
              nearest_shape_within(obstacles, air.obstacle_count, centre, 2.0f * size).distance / size);
    }
}

/* Where there are no tiles, only the obstacles' shapes tell of them. A cell whose empty part lies in an obstacle
 * has no air, so a bell seals as its rim meets the water. */
__kernel void mark_solids(__global float *occupancy, __global const float *clearance, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes room = load(clearance + span.index), fill = load(occupancy + span.index);
        const int_lanes is_solid = room <= TOUCHING, is_sealed = (fill < OCCUPIED_BY_LIQUID) & (fill > room + 0.49f);
        store_where(occupancy + span.index, is_solid ? (lanes)OCCUPIED_BY_SOLID : (lanes)OCCUPIED_BY_LIQUID,
                    in_row(grid, span) & (is_solid | is_sealed));
    }
}

/* Marks the components that reach a vent or a drain. */
__kernel void find_open_air(__global int *components, __global const float *occupancy, Grid grid, AirLabelling air)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const int_lanes parents = load_ints(components + span.index);
        const int_lanes is_open = (parents != NO_COMPONENT) &
                                  (is_at_open_wall(grid, span, air.vents) | (load(occupancy + span.index) < 0.0f));
        if (!any_lane(is_open)) continue;
        int_lanes roots = roots_of(components, is_open ? parents : NO_COMPONENT);
        for (int root; (root = greatest_whole_lane(roots)) != NO_COMPONENT;
             roots = roots == root ? NO_COMPONENT : roots)
            if (!shared_parent(components + ROOT_IS_OPEN * grid.plane, root))
                atomic_or(components + ROOT_IS_OPEN * grid.plane + root, 1);
    }
}

/* A work item has a row. It counts the row's pockets into `starts`; or once that is scanned, it labels their roots. */
__kernel void number_pockets(__global int *components, Grid grid, __global int2 *starts, int is_scanned)
{
    const int row = get_global_id(0);
    if (row >= grid.cells[1] * grid.cells[2]) return;
    const int first = span_at(grid, 0, row % grid.cells[1], row / grid.cells[1]).index;
    int count = is_scanned ? starts[row].x : 0;
    for (int start = first; start < first + grid.cells[0]; start += LANES) {
        if (!any_lane(load_ints(components + start) == start + LANE_NUMBERS)) continue;
        for (int cell = start; cell < LESSER_OF(start + LANES, first + grid.cells[0]); cell++) {
            if (components[cell] != cell) continue;
            const bool is_open = components[ROOT_IS_OPEN * grid.plane + cell];
            if (is_scanned)
                components[ROOT_LABEL * grid.plane + cell] =
                    is_open || FIRST_POCKET + count >= MAX_POCKETS ? OPEN_AIR : FIRST_POCKET + count;
            count += !is_open;
        }
    }
    if (!is_scanned) starts[row] = (int2)(count, 0);
}

/* The planes that labelling leaves for the passes after it. */
enum { FRESH_LABEL, FRESH_EARLIER_LABEL, FRESH_VOLUME };

/* A moving wall covers whole cells at once, so the air between a cell and the true wall is added, and keeps the volume
 * smooth. Returns that, and gives the rate at which the wall makes room, in cells a second. */
INLINE lanes room_by_walls(__global const float *occupancy, __global const float *clearance, Grid grid, Span span,
                           __global const Shape *obstacles, AirLabelling air, lanes *growth)
{
    const lanes here = load(clearance + span.index);
    lanes room = 0.0f;
    if (!any_lane(here < (lanes)2.0f)) return room;
    const float size = air.cell_size;
    for (int side = 0; side < 2 * DIMENSIONS; side++) {
        const int axis = side / 2, step = side % 2 ? 1 : -1,
                  next = span.index + step * (axis == 0   ? 1
                                              : axis == 1 ? grid.stride[1]
                                                          : grid.stride[2]);
        const int_lanes is_wall = load(occupancy + next) == OCCUPIED_BY_SOLID;
        if (!any_lane(is_wall)) continue;
        const lanes there = load(clearance + next);
        const lanes speed =
            nearest_velocity(obstacles, air.obstacle_count, place_of(span, -1, (Triple){{size, size, size}}), axis);
        room += is_wall ? saturate(here - there) * within(0.5f * (here + there), -1.0f, 1.0f) : 0.0f;
        *growth += is_wall ? step / size * speed : 0.0f;
    }
    return room;
}

INLINE int_lanes earlier_labels(__global const int *labels, Grid grid, Span span, AirLabelling air)
{
    if (!air.has_earlier) return OPEN_AIR;
    int_lanes index = grid.origin;
    FOR_EACH_AXIS (axis)
        index += stride_of(grid, axis) *
                 to_int(lesser((to_float(coordinate(span, axis)) + 0.5f) * air.scale, grid.cells[axis] - 1));
    return as_int_lanes(gather((__global const float *)labels, index));
}

/* Labels each cell of air, and measures the pockets. */
__kernel void measure_pockets(__global int *fresh, __global int *sums, __global int *components,
                              __global const float *occupancy, __global const float *clearance, Grid grid,
                              __global const int *earlier, Grid earlier_grid, __global const Shape *obstacles,
                              AirLabelling air)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        int_lanes roots = roots_of(components, load_ints(components + span.index)), labels = NO_AIR;
        for (int root; (root = greatest_whole_lane(roots)) != NO_COMPONENT;
             roots = roots == root ? NO_COMPONENT : roots)
            labels = roots == root ? (int_lanes)components[ROOT_LABEL * grid.plane + root] : labels;
        store_ints(fresh + FRESH_LABEL * grid.plane + span.index, labels);
        if (!any_lane(labels >= FIRST_POCKET)) continue;
        const lanes fill = load(occupancy + span.index);
        lanes growth = 0.0f, volume = 1.0f - fill;
        if (air.solids_move)
            volume *= greater(1.0f + room_by_walls(occupancy, clearance, grid, span, obstacles, air, &growth), 0.0f);
        const int_lanes before = earlier_labels(earlier, earlier_grid, span, air);
        store_ints(fresh + FRESH_EARLIER_LABEL * grid.plane + span.index, before);
        store((__global float *)fresh + FRESH_VOLUME * grid.plane + span.index, volume);
        add_by_pocket(sums, POCKET_SUMS, POCKET_VOLUME, labels, volume);
        add_by_pocket(sums, POCKET_SUMS, POCKET_AREA, labels, fill > 0.0f ? (lanes)1.0f : (lanes)0.0f);
        add_by_pocket(sums, POCKET_SUMS, POCKET_GROWTH, labels, (1.0f - fill) * growth);
        add_by_pocket(sums, POCKET_SUMS, POCKET_OVERLAP, labels, before > NO_AIR ? volume : 0.0f);
    }
}

/* Runs twice: for the volume over which each earlier pocket has spread, and then to hand on its gas. A cell that
 * overlaps stands for those of its pocket that do not. The open air gives gas at the atmosphere's pressure. */
__kernel void hand_on_gas(__global int *sums, __global const int *fresh, Grid grid, __global const Pocket *earlier,
                          AirLabelling air, int has_spread)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        int_lanes labels = load_ints(fresh + FRESH_LABEL * grid.plane + index);
        if (!any_lane(labels >= FIRST_POCKET)) continue;
        int_lanes before =
            labels >= FIRST_POCKET ? load_ints(fresh + FRESH_EARLIER_LABEL * grid.plane + index) : NO_AIR;
        before = before < MAX_POCKETS ? before : NO_AIR;
        lanes volume = load((__global const float *)fresh + FRESH_VOLUME * grid.plane + index);
        int_lanes left = labels;
        for (int label; (label = greatest_whole_lane(left)) >= FIRST_POCKET; left = left == label ? 0 : left)
            volume *= labels == label ? (lanes)(pocket_sum(sums, label, POCKET_VOLUME) /
                                                GREATER_OF(pocket_sum(sums, label, POCKET_OVERLAP), 1e-3f))
                                      : (lanes)1.0f;
        if (!has_spread) {
            add_by_pocket(sums, POCKET_SUMS, POCKET_SPREAD, before, volume);
            continue;
        }
        const float per_cell = 1.0f / (air.scale * air.scale * (DIMENSIONS == 3 ? air.scale : 1.0f));
        lanes gas = before == OPEN_AIR ? volume : 0.0f;
        for (int label; (label = greatest_whole_lane(before)) >= FIRST_POCKET; before = before == label ? 0 : before)
            gas = before == label ? volume * (per_cell * earlier[label].gas /
                                              GREATER_OF(pocket_sum(sums, label, POCKET_SPREAD), 1e-3f))
                                  : gas;
        add_by_pocket(sums, POCKET_SUMS, POCKET_GAS, labels, gas);
    }
}

/* A pocket that overlaps no earlier air, as a sink leaves one, starts at the atmosphere's pressure. */
__kernel void note_pockets(__global Pocket *pockets, __global const int *sums)
{
    const int label = get_global_id(0);
    const bool is_new = pocket_sum(sums, label, POCKET_OVERLAP) < 1e-3f;
    pockets[label] =
        (Pocket){pocket_sum(sums, label, is_new ? POCKET_VOLUME : POCKET_GAS), pocket_sum(sums, label, POCKET_VOLUME),
                 pocket_sum(sums, label, POCKET_AREA), pocket_sum(sums, label, POCKET_GROWTH), 0.0f};
}

/* Gives the liquid beside the air its label too. A solid gets none, since it may have other air on its far side. */
__kernel void spread_labels(__global int *labels, __global const int *fresh, __global const float *occupancy, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const int_lanes is_liquid = load(occupancy + span.index) == OCCUPIED_BY_LIQUID;
        int_lanes beside = NO_AIR;
        if (any_lane(is_liquid))
            FOR_EACH_LINK (direction, DIRECTIONS) {
                const LatticeVector e = lattice_vector(direction);
                beside = GREATER_OF(
                    beside,
                    load_ints(fresh + span_at(grid, x + e.at[0], span.at[1] + e.at[1], span.at[2] + e.at[2]).index));
            }
        store_ints(labels + span.index, is_liquid ? -beside : load_ints(fresh + span.index));
    }
}
