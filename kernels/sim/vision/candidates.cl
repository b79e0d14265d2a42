/* Candidate propagation, as in PatchMatch (Barnes et al. 2009). Each cell tries the flow of four distant neighbours,
 * and zero, and keeps the one with the least sum of absolute differences over 3x3 cells. This restores the motion
 * boundaries that coarser levels blur. */
#pragma once

#include "kernels/sim/vision/warp.cl"

enum { OWN, FROM_LEFT, FROM_RIGHT, FROM_ABOVE, FROM_BELOW, AT_REST, CANDIDATES };

/* Three matching costs share a word, and nine such words add up without a carry. The cap also limits the effect of
 * occlusions. */
enum { COST_BITS = 10, MAX_COST = 113 };

/* Zero flow must win by this much, or noise would pull slow motion to zero. */
#define ZERO_FLOW_PENALTY 20

/* A candidate within this many cells of a cell's own flow is not looked up, and gets the same cost. */
#define MIN_CANDIDATE_DIFFERENCE 0.14f

INLINE FlowVector candidate(__global const float *flow, PyramidGrid grid, int x, int y, int which, int reach)
{
    if (which == AT_REST) return (FlowVector){0.0f, 0.0f};
    const int dx = which == FROM_LEFT ? -reach : which == FROM_RIGHT ? reach : 0;
    const int dy = which == FROM_ABOVE ? -reach : which == FROM_BELOW ? reach : 0;
    const FlowVector theirs = load_flow(flow, grid, cell(grid, x + dx, nearest_row(y + dy, grid.height)));
    if (which != FROM_LEFT && which != FROM_RIGHT) return theirs;
    return choose_flow(in_row(grid, x + dx), theirs, load_flow(flow, grid, cell(grid, x, y)));
}

INLINE int_lanes matching_cost(lanes found, lanes wanted)
{
    return to_int(lesser(magnitude(found - wanted), (float)MAX_COST));
}

/* `reach` is in cells, up to MARGIN_COLUMNS. */
INLINE void try_candidates(__global int *costs, __global const float *flow, __global const char *earlier,
                           __global const int *later, PyramidGrid grid, int reach, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        const lanes wanted = load_bytes(earlier + at);
        const FlowVector own = load_flow(flow, grid, at);
        const WarpedPosition position = warp_position(grid, x, y, own);
        const int_lanes own_cost = matching_cost(sample_linear(later, position), wanted);
        int_lanes words[2] = {own_cost, 0};
        UNROLLED_FOR (int which = OWN + 1; which < CANDIDATES; which++) {
            const FlowVector other = candidate(flow, grid, x, y, which, reach);
            const int_lanes differs =
                in_row(grid, x) & (magnitude(other.u - own.u) + magnitude(other.v - own.v) > MIN_CANDIDATE_DIFFERENCE);
            int_lanes found = own_cost;
            if (which == AT_REST)
                found = matching_cost(byte_of(load_ints(later + at), 0), wanted);
            else if (any_lane(differs))
                found = differs ? matching_cost(sample_linear(later, warp_position(grid, x, y, other)), wanted) : found;
            words[which / 3] |= found << (which % 3 * COST_BITS);
        }
        /* A cell whose flow leaves the picture cannot be matched, so it adds no cost. */
        const int_lanes is_valid = in_row(grid, x) & position.is_trusted;
        store_ints(costs + at, is_valid ? words[0] : 0);
        store_ints(costs + at + grid.plane, is_valid ? words[1] : 0);
    }
}

INLINE void keep_best(__global float *kept, __global const float *flow, __global const int *costs, PyramidGrid grid,
                      int reach, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        int_lanes sums[2] = {0, 0};
        FOR_EACH_WINDOW (near, 3) {
            sums[0] += load_ints(costs + at + window_offset(grid, near, 3));
            sums[1] += load_ints(costs + at + window_offset(grid, near, 3) + grid.plane);
        }
        FlowVector best = load_flow(flow, grid, at);
        int_lanes least = sums[0] & ((1 << COST_BITS) - 1);
        UNROLLED_FOR (int which = OWN + 1; which < CANDIDATES; which++) {
            int_lanes sum = sums[which / 3] >> (which % 3 * COST_BITS) & ((1 << COST_BITS) - 1);
            if (which == AT_REST) sum += ZERO_FLOW_PENALTY;
            best = choose_flow(sum < least, candidate(flow, grid, x, y, which, reach), best);
            least = sum < least ? sum : least;
        }
        store_flow(kept, grid, at, best);
    }
}
