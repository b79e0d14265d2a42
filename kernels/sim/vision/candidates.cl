/* Each cell tries its neighbours' motions, and none at all, and keeps what matches best over 3x3 cells. This mends the
 * outlines that coarser levels blur. */
#pragma once

#include "kernels/sim/vision/sample.cl"

enum { OWN, FROM_LEFT, FROM_RIGHT, FROM_ABOVE, FROM_BELOW, AT_REST, CANDIDATES };

/* Three mismatches share a word, and nine such words add up without a carry. The cap also tames occlusions. */
enum { MISMATCH_BITS = 10, WORST_MISMATCH = 113 };

/* Rest must win by this much, or noise would draw slow motion to zero. */
#define REST_HANDICAP 20

/* Cells. A motion this near a cell's own is not worth a look-up, and shares its mismatch. */
#define LEAST_NOVELTY 0.14f

INLINE Motion candidate(__global const float *motion, Grid grid, int x, int y, int which, int reach)
{
    if (which == AT_REST) return (Motion){0.0f, 0.0f};
    const int dx = which == FROM_LEFT ? -reach : which == FROM_RIGHT ? reach : 0;
    const int dy = which == FROM_ABOVE ? -reach : which == FROM_BELOW ? reach : 0;
    const Motion theirs = load_motion(motion, grid, cell(grid, x + dx, nearest_row(y + dy, grid.height)));
    if (which != FROM_LEFT && which != FROM_RIGHT) return theirs;
    return choose_motion(in_row(grid, x + dx), theirs, load_motion(motion, grid, cell(grid, x, y)));
}

INLINE int_lanes mismatch(lanes found, lanes wanted)
{
    return to_int(lesser(magnitude(found - wanted), (float)WORST_MISMATCH));
}

/* `reach` is in cells, up to MARGIN_COLUMNS. */
INLINE void try_candidates(__global int *mismatches, __global const float *motion, __global const char *earlier,
                           __global const int *later, Grid grid, int reach, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        const lanes wanted = load_bytes(earlier + at);
        const Motion own = load_motion(motion, grid, at);
        const Place position = place_after(grid, x, y, own);
        const int_lanes own_mismatch = mismatch(sample_linear(later, position), wanted);
        int_lanes words[2] = {own_mismatch, 0};
        UNROLLED_FOR (int which = OWN + 1; which < CANDIDATES; which++) {
            const Motion other = candidate(motion, grid, x, y, which, reach);
            const int_lanes is_novel =
                in_row(grid, x) & (magnitude(other.u - own.u) + magnitude(other.v - own.v) > LEAST_NOVELTY);
            int_lanes found = own_mismatch;
            if (which == AT_REST)
                found = mismatch(byte_of(load_ints(later + at), 0), wanted);
            else if (any_lane(is_novel))
                found = is_novel ? mismatch(sample_linear(later, place_after(grid, x, y, other)), wanted) : found;
            words[which / 3] |= found << (which % 3 * MISMATCH_BITS);
        }
        /* What leaves the picture cannot be matched, so it has no say. */
        const int_lanes counts = in_row(grid, x) & position.is_trusted;
        store_ints(mismatches + at, counts ? words[0] : 0);
        store_ints(mismatches + at + grid.plane, counts ? words[1] : 0);
    }
}

INLINE void keep_best(__global float *kept, __global const float *motion, __global const int *mismatches, Grid grid,
                      int reach, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        int_lanes sums[2] = {0, 0};
        FOR_EACH_WINDOW (near, 3) {
            sums[0] += load_ints(mismatches + at + window_offset(grid, near, 3));
            sums[1] += load_ints(mismatches + at + window_offset(grid, near, 3) + grid.plane);
        }
        Motion best = load_motion(motion, grid, at);
        int_lanes least = sums[0] & ((1 << MISMATCH_BITS) - 1);
        UNROLLED_FOR (int which = OWN + 1; which < CANDIDATES; which++) {
            int_lanes sum = sums[which / 3] >> (which % 3 * MISMATCH_BITS) & ((1 << MISMATCH_BITS) - 1);
            if (which == AT_REST) sum += REST_HANDICAP;
            best = choose_motion(sum < least, candidate(motion, grid, x, y, which, reach), best);
            least = sum < least ? sum : least;
        }
        store_motion(kept, grid, at, best);
    }
}
