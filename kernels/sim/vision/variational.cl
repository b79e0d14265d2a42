/* Variational refinement of a level's flow w = (u, v). It minimises a combined local-global energy (Bruhn, Weickert
 * and Schnörr 2005) with Charbonnier penalties |s| ≈ sqrt(s² + ε²):
 *
 *     E = Σ over cells of  mean over 3x3 cells of |later(x + w) - earlier(x)|      (the data term)
 *                        + SMOOTHNESS Σ over neighbours of |w - w_neighbour|      (the smoothness term).
 *
 * The data term is linearised about the present flow, and both terms become weighted squares (iteratively reweighted
 * least squares). That leaves a 2x2 system in each cell, coupled to its four neighbours:
 *
 *     w = inverse · (rhs + Σ link · w_neighbour). */
#pragma once

#include "kernels/sim/vision/warp.cl"

#define SMOOTHNESS 0.1f
/* The ε of the two penalties, below which they turn from linear to quadratic: in texture bytes, and in cells. */
#define DATA_EPSILON 6.5f
#define SMOOTHNESS_EPSILON 0.065f
/* Edge-stopping: each of these halves a link's weight, so that the flow may jump at outlines. The first is a step in
 * grey levels, and the second a step in the flow, in cells. */
#define IMAGE_EDGE 20.0f
#define FLOW_EDGE 0.32f
/* Tikhonov regularisation: a faint pull toward the present flow keeps the system regular where there is no texture. */
#define REGULARISATION 1e-3f

INLINE void warp_texture(__global float *warped, __global const float *flow, __global const char *later,
                         PyramidGrid grid, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        const WarpedPosition position = warp_position(grid, x, y, load_flow(flow, grid, at));
        store(warped + at, zero_outside(grid, x, sample_cubic(later, grid, position)));
    }
}

/* The image gradient by central differences, averaged over the earlier picture and the warped later one. */
INLINE lanes mean_gradient(__global const char *earlier, __global const float *warped, int step)
{
    return 0.25f *
           (load_bytes(earlier + step) - load_bytes(earlier - step) + load(warped + step) - load(warped - step));
}

/* Writes each cell's optical flow constraint, gradient · w + offset = 0, times the square root of its robust weight. */
INLINE void linearise(__global float *terms, __global const float *flow, __global const char *earlier,
                      __global const float *warped, PyramidGrid grid, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        const FlowVector now = load_flow(flow, grid, at);
        const lanes gradient_u = mean_gradient(earlier + at, warped + at, 1);
        const lanes gradient_v = mean_gradient(earlier + at, warped + at, grid.pitch);
        const lanes mismatch = load(warped + at) - load_bytes(earlier + at);
        const lanes squared = mismatch * mismatch + DATA_EPSILON * DATA_EPSILON;
        const int_lanes is_valid =
            is_interior(grid, to_float(x + LANE_NUMBERS), y) & warp_position(grid, x, y, now).is_trusted;
        const lanes root = is_valid ? fast_rsqrt(9 * TEXTURE_UNIT * squared * fast_rsqrt(squared)) : 0.0f;
        store(terms + at + GRADIENT_U * grid.plane, root * gradient_u);
        store(terms + at + GRADIENT_V * grid.plane, root * gradient_v);
        store(terms + at + OFFSET * grid.plane, root * (mismatch - gradient_u * now.u - gradient_v * now.v));
    }
}

/* The smoothness term's weight (diffusivity) between two neighbouring cells. */
INLINE lanes link_between(__global const float *flow, __global const float *grey, PyramidGrid grid, int at, int other)
{
    const FlowVector here = load_flow(flow, grid, at), there = load_flow(flow, grid, other);
    const lanes du = there.u - here.u, dv = there.v - here.v;
    const lanes change = du * du + dv * dv, edge = magnitude(load(grey + other) - load(grey + at));
    const lanes edge_stopping =
        (1.0f + edge * (1.0f / IMAGE_EDGE)) * (1.0f + change * (1.0f / (FLOW_EDGE * FLOW_EDGE)));
    return SMOOTHNESS * fast_rsqrt((change + SMOOTHNESS_EPSILON * SMOOTHNESS_EPSILON) * edge_stopping * edge_stopping);
}

INLINE void link_cells(__global float *system, __global const float *flow, __global const float *grey, PyramidGrid grid,
                       int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        const lanes right = zero_outside(grid, x + 1, link_between(flow, grey, grid, at, at + 1));
        const lanes down = y + 1 < grid.height ? link_between(flow, grey, grid, at, at + grid.pitch) : 0.0f;
        store(system + at + LINK_RIGHT * grid.plane, right);
        store(system + at + LINK_DOWN * grid.plane, down);
    }
}

/* Sums the constraints of 3x3 cells into the normal equations, and stores the inverse of their 2x2 matrix. */
INLINE void assemble(__global float *system, __global const float *flow, __global const float *terms, PyramidGrid grid,
                     int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        __global const float *right = system + at + LINK_RIGHT * grid.plane,
                             *down = system + at + LINK_DOWN * grid.plane;
        const FlowVector now = load_flow(flow, grid, at);
        lanes uu = load(right - 1) + load(right) + load(down - grid.pitch) + load(down) + REGULARISATION, vv = uu,
              uv = 0.0f;
        lanes rhs_u = REGULARISATION * now.u, rhs_v = REGULARISATION * now.v;
        FOR_EACH_WINDOW (near, 3) {
            __global const float *term = terms + at + window_offset(grid, near, 3);
            const lanes gradient_u = load(term + GRADIENT_U * grid.plane),
                        gradient_v = load(term + GRADIENT_V * grid.plane);
            const lanes offset = load(term + OFFSET * grid.plane);
            uu += gradient_u * gradient_u;
            uv += gradient_u * gradient_v;
            vv += gradient_v * gradient_v;
            rhs_u -= gradient_u * offset;
            rhs_v -= gradient_v * offset;
        }
        const lanes scale = zero_outside(grid, x, 1.0f / (uu * vv - uv * uv));
        store(system + at + INVERSE_UU * grid.plane, scale * vv);
        store(system + at + INVERSE_UV * grid.plane, -scale * uv);
        store(system + at + INVERSE_VV * grid.plane, scale * uu);
        store(system + at + RHS_U * grid.plane, rhs_u);
        store(system + at + RHS_V * grid.plane, rhs_v);
    }
}

INLINE lanes linked_sum(__global const float *field, __global const float *system, PyramidGrid grid)
{
    __global const float *right = system + LINK_RIGHT * grid.plane, *down = system + LINK_DOWN * grid.plane;
    return load(right - 1) * load(field - 1) + load(right) * load(field + 1) +
           load(down - grid.pitch) * load(field - grid.pitch) + load(down) * load(field + grid.pitch);
}

/* A Jacobi sweep with second-order Richardson acceleration: w_next = J(w) + momentum (J(w) - w_previous), where
 * `next` holds w_previous on entry. It converges about as fast as SOR, yet reads whole rows. A `momentum` of 0 is a
 * plain sweep. */
INLINE void relax(__global float *next, __global const float *flow, __global const float *system, PyramidGrid grid,
                  float momentum, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        __global const float *row = system + at;
        const lanes rhs_u = load(row + RHS_U * grid.plane) + linked_sum(flow + at, row, grid);
        const lanes rhs_v = load(row + RHS_V * grid.plane) + linked_sum(flow + at + grid.plane, row, grid);
        const lanes across = load(row + INVERSE_UV * grid.plane);
        const lanes u = load(row + INVERSE_UU * grid.plane) * rhs_u + across * rhs_v;
        const lanes v = load(row + INVERSE_VV * grid.plane) * rhs_v + across * rhs_u;
        const FlowVector old = load_flow(next, grid, at);
        store_flow(next, grid, at, (FlowVector){blend(u, old.u, -momentum), blend(v, old.v, -momentum)});
    }
}
