/* Finds a nucleus in each connected part of a target; see src/sim/control/nuclei.h. */
#include "kernels/sim/control/nodes.h"
#include "kernels/sim/shapes/connected_components.cl"

/* Water cannot grow through a neck of less coverage, whose interface cells never fill; see condense.cl. */
#define LEAST_COVERAGE 0.75f
#define LEAST_AREA 4 /* nodes; a smaller part would hardly hold the drop */

/* A region's sums: the length of its longest run, and INT_MAX less the index of the first such run. */
enum { LONGEST_CHORD, CHORD_RUN };

/* The longest stretch of covered nodes along z: its length, and twice its middle. */
INLINE int2 deepest_chord(__global const float *coverage, Grid nodes, int x, int y)
{
    int2 chord = 0;
    for (int z = 0, length = 0; z < nodes.cells[2]; z++) {
        const float covered = coverage[nodes.origin + x + y * nodes.stride[1] + z * nodes.stride[2]];
        length = covered >= LEAST_COVERAGE ? length + 1 : 0;
        if (length > chord.x) chord = (int2)(length, 2 * (z + 1) - length);
    }
    return chord;
}

/* The middle of a chord is inside a part of any shape, which its centroid need not be. `front` is scratch, of one float
 * for each column. */
__kernel void find_nuclei(__global NucleusList *list, int capacity, __global const float *coverage, Grid nodes,
                          float level, __global float *front, __global PixelRun *runs)
{
    const RegionLayout layout = {nodes.cells[0], nodes.cells[1], nodes.cells[0], 0};
    GROUP_FOR (i, layout.width * layout.height)
        front[i] = as_float((int)(deepest_chord(coverage, nodes, i % layout.width, i / layout.width).x > 0));
    GROUP_BARRIER();
    label_components(runs, front, layout, 1);
    FOR_EACH_RUN (run, runs, layout) group_max(&runs[run->root].sums[LONGEST_CHORD], run->end - run->start);
    GROUP_BARRIER();
    FOR_EACH_RUN (run, runs, layout)
        if (run->end - run->start == runs[run->root].sums[LONGEST_CHORD])
            group_max(&runs[run->root].sums[CHORD_RUN], INT_MAX - (int)(run - runs));
    GROUP_BARRIER();
    if (IS_LEADER) {
        int count = 0;
        for (int y = 0; y < layout.height; y++)
            FOR_EACH_RUN_IN_ROW (run, runs, layout, y) {
                if (run != runs + run->root || !run->kind || run->area < LEAST_AREA || y < level || count == capacity)
                    continue;
                __global const PixelRun *chord = runs + (INT_MAX - run->sums[CHORD_RUN]);
                const int x = (chord->start + chord->end) / 2;
                __global float *position = list->positions[count++];
                position[0] = x + 0.5f;
                position[1] = chord->y + 0.5f;
                position[2] = 0.5f * deepest_chord(coverage, nodes, x, chord->y).y;
            }
        list->count = count;
    }
}
