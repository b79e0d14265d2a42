/* Gives each cell to one side of the walls that cut it.
 *
 * A cell has one pressure and one value of each field. A thin, tilted wall can leave it fluid on both sides, which
 * would join them. So the cell is probed at the 3 × 3 (× 3) nodes of a lattice of half cells, whose edges are too short
 * to cross a wall. Its anchor is its centre, or if that is solid the node that is most in the open. The cell stands for
 * the fluid that edges join to its anchor, and a face stays open only if all of its open nodes, and at least one, are
 * in that fluid. Two cells that share an open face then share a node, so no chain of cells leads through a wall. */
#pragma once

#include "kernels/sim/grid/anchors.h"
#include "kernels/sim/shapes/barriers.cl"

enum { NODES = DIMENSIONS == 3 ? 27 : 9, CENTRE_ANCHOR = DIMENSIONS == 3 ? 21 : 5 };
#define DEEP_INSIDE 3.0f /* cells: no value from further inside an obstacle is read or seen */

/* A set of nodes has bit x + 3 y + 9 z for each. These are the nodes whose place along an axis is 0, 1 or 2. */
INLINE int node_layer(int axis, int place)
{
    return (axis == 0   ? 0111111111 << place
            : axis == 1 ? 0007007007 << 3 * place
                        : 0777 << 9 * place) &
           ((1 << NODES) - 1);
}

/* A flood fill of the `open` nodes from `reached`, along the lattice's edges. */
INLINE int_lanes joined_nodes(int_lanes reached, int_lanes open)
{
    for (int_lanes before = 0; any_lane(reached != before);) {
        before = reached;
        FOR_EACH_AXIS (axis) {
            const int step = axis == 0 ? 1 : axis == 1 ? 3 : 9;
            reached |= ((reached & ~node_layer(axis, 2)) << step | (reached & ~node_layer(axis, 0)) >> step) & open;
        }
    }
    return reached;
}

/* The shut faces and the anchor of cells that an obstacle may cut. */
INLINE int_lanes probe_cells(__global const Shape *obstacles, Barriers barriers, Point centre, float cell)
{
    int_lanes open = 0, seed = 0, word = NO_ANCHOR << ANCHOR_SHIFT;
    lanes best = -FAR_AWAY;
#pragma nounroll
    for (int node = 0; node < NODES; node++) {
        Point point = centre;
        int anchor = 0, off_centre = 0, rest = node;
        FOR_EACH_AXIS (axis) {
            point.at[axis] += 0.5f * cell * (rest % 3 - 1);
            anchor |= rest % 3 << 2 * axis;
            off_centre += rest % 3 != 1;
            rest /= 3;
        }
        const lanes clearance = clearance_at(obstacles, barriers, point);
        const lanes merit = off_centre ? lesser(clearance, cell) - 0.05f * cell * off_centre : (lanes)FAR_AWAY;
        const int_lanes is_open = is_clear(barriers, clearance), is_best = is_open & (merit > best);
        open |= is_open ? (int_lanes)(1 << node) : (int_lanes)0;
        seed = is_best ? (int_lanes)(1 << node) : seed;
        word = is_best ? (int_lanes)(anchor << ANCHOR_SHIFT) : word;
        best = is_best ? merit : best;
    }
    const int_lanes own = joined_nodes(seed, open);
    UNROLLED_FOR (int face = 0; face < 2 * DIMENSIONS; face++) {
        const int_lanes nodes = open & node_layer(face / 2, 2 * (face % 2));
        word |= (nodes == 0) | ((nodes & ~own) != 0) ? (int_lanes)(1 << face) : (int_lanes)0;
    }
    return word;
}

INLINE int_lanes packed_room(lanes cells)
{
    return to_int(within(cells * (float)ROOM_UNIT, 0.0f, MOST_ROOM));
}

/* `seconds` is the time step. Unless `is_first`, the anchors that are there become the earlier ones. */
__kernel void find_anchors(__global float *anchors, Grid grid, Triple cell_size, __global const Shape *obstacles,
                           Barriers barriers, float seconds, int is_first)
{
    const float cell = cell_size.at[0];
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const Point centre = place_of(span, -1, cell_size);
        const Surroundings around = surroundings_of(obstacles, barriers, centre, cell, -seconds);
        const lanes distance = clearance_at(obstacles, around.barriers, centre);
        int_lanes word = distance > 0.0f ? (int_lanes)(CENTRE_ANCHOR << ANCHOR_SHIFT)
                                         : (int_lanes)(NO_ANCHOR << ANCHOR_SHIFT | ((1 << 2 * DIMENSIONS) - 1));
        const int_lanes is_cut = magnitude(distance) < (lanes)cell;
        if (any_lane(is_cut)) word = is_cut ? probe_cells(obstacles, around.barriers, centre, cell) : word;

        const int_lanes earlier = is_first ? word : as_int_lanes(load(anchors + span.index));
        const int_lanes is_deep = distance < (lanes)(-DEEP_INSIDE * cell);
        word |= (earlier >> ANCHOR_SHIFT & NO_ANCHOR) << EARLIER_ANCHOR_SHIFT |
                packed_room(is_deep ? FAR_AWAY : around.room / cell) << ROOM_SHIFT |
                packed_room(is_deep ? FAR_AWAY : around.way_through / cell) << WAY_THROUGH_SHIFT;
        store(anchors + span.index, as_lanes(word));
    }
}
