/* Connected-component labelling by a lock-free union-find over cells. A component is a set of cells with φ < 1 that
 * open faces join: for a level set, a body of liquid with the layer of air that touches it. Its root is its cell of
 * least index, whatever the order of the unions. */
#pragma once

#include "kernels/sim/grid/faces.cl"

/* The planes of `components`, which hold integers. The last two are sums, which a component keeps at its root. */
enum {
    COMPONENT_PARENT,  /* the index of a cell of the same component, or NO_COMPONENT */
    COMPONENT_DEFICIT, /* the volume that it should have, less the volume that it has */
    COMPONENT_AREA,    /* of its surface; the lowest bit is IS_VENTED */
};
enum { NO_COMPONENT = -1, IS_VENTED = 1 /* it meets air or an open wall, and so has room to grow */ };

/* For work that goes lane by lane. */
typedef union {
    int_lanes all;
    int at[LANES];
} EachLane;

typedef struct {
    int at[3];
} Cell;

INLINE int_lanes load_ints(__global const int *from)
{
    return as_int_lanes(load((__global const float *)from));
}

INLINE void store_ints(__global int *to, int_lanes value)
{
    store((__global float *)to, as_lanes(value));
}

INLINE lanes open_fraction_at(__global const float *open_fractions, int solid_count, int index)
{
    return solid_count ? load(open_fractions + index) : (lanes)1.0f;
}

INLINE int_lanes is_at_open_wall(Grid grid, Span span, int open_walls)
{
    int_lanes found = 0;
    UNROLLED_FOR (int wall = 0; wall < 2 * DIMENSIONS; wall++)
        if (open_walls >> wall & 1) found |= coordinate(span, wall / 2) == wall % 2 * (grid.cells[wall / 2] - 1);
    return found;
}

INLINE int index_of(Grid grid, Cell cell)
{
    return span_at(grid, cell.at[0], cell.at[1], cell.at[2]).index;
}

INLINE Cell cell_at(Grid grid, Triple position, float cell_size)
{
    Cell cell = {{0, 0, 0}};
    FOR_EACH_AXIS (axis) {
        const int at = (int)GREATER_OF(position.at[axis] / cell_size, 0.0f);
        cell.at[axis] = LESSER_OF(at, grid.cells[axis] - 1);
    }
    return cell;
}

INLINE Triple along_ray(Triple start, Triple direction, float distance)
{
    FOR_EACH_AXIS (axis) start.at[axis] += distance * direction.at[axis];
    return start;
}

INLINE int root_of(__global const int *parents, int index)
{
    for (int parent; (parent = parents[index]) != index;) index = parent;
    return index;
}

/* Reads a parent that other work items may be changing. A CPU's aligned loads are whole, and a stale parent is still of
 * the same component; other devices promise that only of atomic operations. */
INLINE int shared_parent(volatile __global int *parents, int index)
{
    return NATIVE_VECTORS ? parents[index] : atomic_or(parents + index, 0);
}

INLINE int_lanes shared_parents(__global int *parents, int first)
{
    if (NATIVE_VECTORS) return load_ints(parents + first);
    EachLane span;
    for (int lane = 0; lane < LANES; lane++) span.at[lane] = shared_parent(parents, first + lane);
    return span.all;
}

INLINE int shared_root(__global int *parents, int index)
{
    for (int parent; (parent = shared_parent(parents, index)) != index;) index = parent;
    return index;
}

/* Links the later root to the earlier. If another work item has linked it first, its new parent is joined instead. */
INLINE void unite_cells(__global int *parents, int one, int other)
{
    while ((one = shared_root(parents, one)) != (other = shared_root(parents, other))) {
        const int later = GREATER_OF(one, other);
        one = LESSER_OF(one, other);
        other = atomic_min(parents + later, one);
        if (other == later) return;
    }
}

/* Makes a component of each run of cells within a span, and clears the sums. */
__kernel void begin_components(__global int *components, __global const float *phi, Grid grid,
                               __global const float *open_fractions, __global const float *apertures, int solid_count)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const int_lanes is_member = in_row(grid, span) & (load(phi + span.index) < 1.0f) &
                                    (open_fraction_at(open_fractions, solid_count, span.index) > 0.0f);
        const EachLane is_joined = {cells_are_joined(apertures, solid_count, grid, span.index, 0, -1)};
        EachLane parents = {is_member ? (int_lanes)span.index : (int_lanes)NO_COMPONENT};
        if (any_lane(is_member) && any_lane(!(is_member & is_joined.all)))
            for (int lane = 1; lane < LANES; lane++)
                if (parents.at[lane] != NO_COMPONENT)
                    parents.at[lane] = is_joined.at[lane] && parents.at[lane - 1] != NO_COMPONENT ? parents.at[lane - 1]
                                                                                                  : span.index + lane;
        store_ints(components + span.index, parents.all);
        store_ints(components + COMPONENT_DEFICIT * grid.plane + span.index, 0);
        store_ints(components + COMPONENT_AREA * grid.plane + span.index, 0);
    }
}

/* Unites each cell with its low neighbours. Neighbouring lanes mostly ask for the same union, which is made once. */
__kernel void unite_components(__global int *parents, Grid grid, __global const float *apertures, int solid_count)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const EachLane own = {shared_parents(parents, span.index)};
        if (!any_lane(own.all != NO_COMPONENT)) continue;
        FOR_EACH_AXIS (axis) {
            const int stride = stride_of(grid, axis), at_wall = span.at[axis] == 0;
            if (at_wall && !grid.periodic[axis]) continue;
            const int before = span.index - stride + (at_wall ? grid.cells[axis] * stride : 0);
            const EachLane other = {axis == 0 ? (int_lanes)shared_parent(parents, before)
                                              : shared_parents(parents, before)};
            const EachLane is_joined = {cells_are_joined(apertures, solid_count, grid, span.index, axis, -1) &
                                        (own.all != NO_COMPONENT) & (other.all != NO_COMPONENT)};
            if (is_joined.at[0]) unite_cells(parents, own.at[0], other.at[0]);
            const int_lanes repeats_first = (own.all == own.at[0]) & (other.all == other.at[0]);
            if (axis == 0 || (is_joined.at[0] && !any_lane(is_joined.all & !repeats_first))) continue;
            for (int lane = 1; lane < LANES; lane++) {
                const bool repeats =
                    is_joined.at[lane - 1] && own.at[lane] == own.at[lane - 1] && other.at[lane] == other.at[lane - 1];
                if (is_joined.at[lane] && !repeats) unite_cells(parents, own.at[lane], other.at[lane]);
            }
        }
    }
}

/* The roots of a span's cells, or NO_COMPONENT. */
INLINE int_lanes roots_of(__global int *parents, int_lanes of_span)
{
    const EachLane own = {of_span};
    const int greatest = greatest_whole_lane(of_span);
    if (greatest == NO_COMPONENT) return of_span;
    if (!any_lane((of_span != greatest) & (of_span != NO_COMPONENT)))
        return of_span == greatest ? (int_lanes)root_of(parents, greatest) : of_span;
    EachLane roots = own;
    for (int lane = 0; lane < LANES; lane++)
        if (own.at[lane] != NO_COMPONENT) roots.at[lane] = root_of(parents, own.at[lane]);
    return roots.all;
}
