/* Refines a level's motion w = (u, v) by minimising, over all cells,
 *
 *     the mean over 3x3 cells of |later(x + w) - earlier(x)|  +  SMOOTHNESS * |change of w to each neighbour|.
 *
 * The first term is made linear about the present motion, and both become weighted squares. Each cell is then left with
 * w = inverse * (pull + the sum of link * w over its four neighbours). */
#pragma once

#include "kernels/sim/vision/sample.cl"

#define SMOOTHNESS 0.1f
/* Below these the two penalties turn from linear to square: in texture bytes, and in cells. */
#define SMALL_MISMATCH 6.5f
#define SMALL_CHANGE 0.065f
/* Each of these halves a link, so that motion parts at outlines: a step in grey levels, and one in motion, in cells. */
#define PARTING_EDGE 20.0f
#define PARTING_CHANGE 0.32f
/* A faint pull toward the present motion gives a solution even to a lone cell with no texture. */
#define ANCHOR 1e-3f

INLINE void warp_texture(__global float *warped, __global const float *motion, __global const char *later, Grid grid,
                         int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        const Place position = place_after(grid, x, y, load_motion(motion, grid, at));
        store(warped + at, zero_outside(grid, x, sample_cubic(later, grid, position)));
    }
}

INLINE lanes slope_of_both(__global const char *earlier, __global const float *warped, int step)
{
    return 0.25f *
           (load_bytes(earlier + step) - load_bytes(earlier - step) + load(warped + step) - load(warped - step));
}

/* Each cell's wish that slope . w + offset = 0, times the root of its weight. */
INLINE void linearise(__global float *terms, __global const float *motion, __global const char *earlier,
                      __global const float *warped, Grid grid, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        const Motion now = load_motion(motion, grid, at);
        const lanes slope_u = slope_of_both(earlier + at, warped + at, 1);
        const lanes slope_v = slope_of_both(earlier + at, warped + at, grid.pitch);
        const lanes mismatch = load(warped + at) - load_bytes(earlier + at);
        const lanes squared = mismatch * mismatch + SMALL_MISMATCH * SMALL_MISMATCH;
        const int_lanes counts =
            is_off_rim(grid, to_float(x + LANE_NUMBERS), y) & place_after(grid, x, y, now).is_trusted;
        const lanes root = counts ? inverse_root(9 * TEXTURE_UNIT * squared * inverse_root(squared)) : 0.0f;
        store(terms + at + SLOPE_U * grid.plane, root * slope_u);
        store(terms + at + SLOPE_V * grid.plane, root * slope_v);
        store(terms + at + OFFSET * grid.plane, root * (mismatch - slope_u * now.u - slope_v * now.v));
    }
}

INLINE lanes link_between(__global const float *motion, __global const float *grey, Grid grid, int at, int other)
{
    const Motion here = load_motion(motion, grid, at), there = load_motion(motion, grid, other);
    const lanes du = there.u - here.u, dv = there.v - here.v;
    const lanes change = du * du + dv * dv, edge = magnitude(load(grey + other) - load(grey + at));
    const lanes parting =
        (1.0f + edge * (1.0f / PARTING_EDGE)) * (1.0f + change * (1.0f / (PARTING_CHANGE * PARTING_CHANGE)));
    return SMOOTHNESS * inverse_root((change + SMALL_CHANGE * SMALL_CHANGE) * parting * parting);
}

INLINE void link_cells(__global float *system, __global const float *motion, __global const float *grey, Grid grid,
                       int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        const lanes right = zero_outside(grid, x + 1, link_between(motion, grey, grid, at, at + 1));
        const lanes down = y + 1 < grid.height ? link_between(motion, grey, grid, at, at + grid.pitch) : 0.0f;
        store(system + at + LINK_RIGHT * grid.plane, right);
        store(system + at + LINK_DOWN * grid.plane, down);
    }
}

INLINE void assemble(__global float *system, __global const float *motion, __global const float *terms, Grid grid,
                     int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        __global const float *right = system + at + LINK_RIGHT * grid.plane,
                             *down = system + at + LINK_DOWN * grid.plane;
        const Motion now = load_motion(motion, grid, at);
        lanes uu = load(right - 1) + load(right) + load(down - grid.pitch) + load(down) + ANCHOR, vv = uu, uv = 0.0f;
        lanes pull_u = ANCHOR * now.u, pull_v = ANCHOR * now.v;
        FOR_EACH_WINDOW (near, 3) {
            __global const float *term = terms + at + window_offset(grid, near, 3);
            const lanes slope_u = load(term + SLOPE_U * grid.plane), slope_v = load(term + SLOPE_V * grid.plane);
            const lanes offset = load(term + OFFSET * grid.plane);
            uu += slope_u * slope_u;
            uv += slope_u * slope_v;
            vv += slope_v * slope_v;
            pull_u -= slope_u * offset;
            pull_v -= slope_v * offset;
        }
        const lanes scale = zero_outside(grid, x, 1.0f / (uu * vv - uv * uv));
        store(system + at + INVERSE_UU * grid.plane, scale * vv);
        store(system + at + INVERSE_UV * grid.plane, -scale * uv);
        store(system + at + INVERSE_VV * grid.plane, scale * uu);
        store(system + at + PULL_U * grid.plane, pull_u);
        store(system + at + PULL_V * grid.plane, pull_v);
    }
}

INLINE lanes linked_sum(__global const float *field, __global const float *system, Grid grid)
{
    __global const float *right = system + LINK_RIGHT * grid.plane, *down = system + LINK_DOWN * grid.plane;
    return load(right - 1) * load(field - 1) + load(right) * load(field + 1) +
           load(down - grid.pitch) * load(field - grid.pitch) + load(down) * load(field + grid.pitch);
}

/* A Jacobi sweep that overshoots from the sweep before last, which `next` holds. It converges as over-relaxation does,
 * yet reads whole rows. An `overshoot` of 0 is a plain sweep. */
INLINE void relax(__global float *next, __global const float *motion, __global const float *system, Grid grid,
                  float overshoot, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        __global const float *row = system + at;
        const lanes pull_u = load(row + PULL_U * grid.plane) + linked_sum(motion + at, row, grid);
        const lanes pull_v = load(row + PULL_V * grid.plane) + linked_sum(motion + at + grid.plane, row, grid);
        const lanes across = load(row + INVERSE_UV * grid.plane);
        const lanes u = load(row + INVERSE_UU * grid.plane) * pull_u + across * pull_v;
        const lanes v = load(row + INVERSE_VV * grid.plane) * pull_v + across * pull_u;
        const Motion old = load_motion(next, grid, at);
        store_motion(next, grid, at, (Motion){blend(u, old.u, -overshoot), blend(v, old.v, -overshoot)});
    }
}
