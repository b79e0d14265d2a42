/* Connected-component labelling of a plane of 32-bit cells by one work-group: run-length encoding of each row, and then
 * a lock-free union-find over the runs. A region's root is its run of least index, whatever the order of the unions. */
#pragma once

#include "kernels/core/compute/work_group.cl"
#include "kernels/sim/shapes/connected_components.h"

#define FOR_EACH_RUN_IN_ROW(run, runs, layout, row)                                                                    \
    for (__global PixelRun *run = runs + (row)*layout.width, *next_##run = run;                                        \
         next_##run == run && (next_##run += run->end < layout.width, true); run++)

/* Shares the rows among the group. */
#define FOR_EACH_RUN(run, runs, layout)                                                                                \
    GROUP_FOR (row_of_##run, layout.height)                                                                            \
        FOR_EACH_RUN_IN_ROW (run, runs, layout, row_of_##run)

INLINE int row_index(RegionLayout layout, int y)
{
    return layout.origin + y * layout.pitch;
}

INLINE void encode_row(__global PixelRun *runs, __global const float *row, int width, int y, int bits)
{
    for (int x = 0, index = y * width; x < width; index++) {
        const int start = x, kind = as_int(row[x]) & bits;
        while (x + LANES <= width && !any_lane((as_int_lanes(load(row + x)) & bits) != (int_lanes)kind)) x += LANES;
        while (LANES > 1 && x < width && (as_int(row[x]) & bits) == kind) x++;
        __global PixelRun *run = runs + index;
        run->start = run->box.low[0] = start;
        run->end = run->box.high[0] = x;
        run->y = run->box.low[1] = y;
        run->box.high[1] = y + 1;
        run->kind = kind;
        run->parent = index;
        run->area = 0;
        UNROLLED_FOR (int k = 0; k < REGION_SUMS; k++) run->sums[k] = 0;
    }
}

/* Other work items may be changing the parents, so these are read atomically. */
INLINE int find_root(__global PixelRun *runs, int index)
{
    for (int parent; (parent = group_min(&runs[index].parent, INT_MAX)) != index;) index = parent;
    return index;
}

/* Links the later root to the earlier. If another work item has linked it first, its new parent is joined instead. */
INLINE void unite(__global PixelRun *runs, int one, int other)
{
    while (one != other) {
        one = find_root(runs, one);
        other = find_root(runs, other);
        const int later = GREATER_OF(one, other), earlier = LESSER_OF(one, other);
        const int before = group_min(&runs[later].parent, earlier);
        one = earlier;
        other = before == later ? earlier : before;
    }
}

INLINE void join_to_row_before(__global PixelRun *runs, int width, int y)
{
    for (int own = y * width, before = own - width;;) {
        if (runs[own].kind == runs[before].kind) unite(runs, own, before);
        const int own_end = runs[own].end, before_end = runs[before].end;
        if (own_end == width && before_end == width) return;
        own += own_end <= before_end;
        before += before_end <= own_end;
    }
}

/* Finds the 4-connected regions. Two cells are of one kind if they agree in `bits`. The whole group must call this. */
INLINE void label_components(__global PixelRun *runs, __global const float *cells, RegionLayout layout, int bits)
{
    GROUP_FOR (y, layout.height) encode_row(runs, cells + row_index(layout, y), layout.width, y, bits);
    GROUP_BARRIER();
    GROUP_FOR (y, layout.height - 1) join_to_row_before(runs, layout.width, y + 1);
    GROUP_BARRIER();
    FOR_EACH_RUN (run, runs, layout) {
        int root = run->parent;
        while (runs[root].parent != root) root = runs[root].parent;
        run->root = root;
        group_add(&runs[root].area, run->end - run->start);
        group_min(&runs[root].box.low[0], run->start);
        group_max(&runs[root].box.high[0], run->end);
        group_max(&runs[root].box.high[1], run->y + 1);
    }
    GROUP_BARRIER();
}

INLINE bool reaches_side(__global const PixelRun *region, RegionLayout layout)
{
    return region->box.low[0] == 0 || region->box.low[1] == 0 || region->box.high[0] == layout.width ||
           region->box.high[1] == layout.height;
}
