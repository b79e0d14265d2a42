/* A geometric multigrid V-cycle (Brandt 1977) that approximates the solution z of the Poisson equation A z = r:
 *
 *   (A z)_i = Σ w_ij (z_i - z_j) + s_i z_i
 *
 * The sum is over the faces of cell i, with the weights of poisson.cl. The diagonal term s exists only with
 * HAS_FREE_SURFACE, and is the Dirichlet condition at a liquid's surface. On each level, from z = 0:
 *
 *   pre-smooth    two damped Jacobi sweeps, z = z + damping (r - A z) / diag(A)
 *   restrict      the coarse r is 4 times the mean of r - A z over a cell's children, since A carries a factor h²
 *   recurse       on the next level, which has half as many cells along each axis; the coarsest is only smoothed
 *   prolong       each child adds its parent's z
 *   post-smooth   the same two sweeps
 *
 * Prolongation is a multiple of the transpose of restriction, so the cycle is symmetric, as the preconditioner of
 * conjugate gradients must be. */
#pragma once

#include "kernels/sim/grid/faces.cl"
#include "kernels/sim/grid/poisson.h"

/* The two sweeps form a Chebyshev smoother: the dampings are the reciprocal roots of the polynomial that is smallest
 * over the high frequencies, which the next level cannot represent. */
#define FIRST_DAMPING (DIMENSIONS == 2 ? 0.56f : 0.57f)
#define SECOND_DAMPING (DIMENSIONS == 2 ? 1.39f : 1.73f)

#define PLANE(plane_number, grid) (levels + (plane_number) * (grid).plane)

INLINE lanes raw_weight(__global const float *levels, Grid grid, int index, int axis, int step)
{
    return raw_face(PLANE(PLANE_WEIGHTS, grid) + index + (step > 0 ? stride_of(grid, axis) : 0), axis);
}

INLINE lanes surface_diagonal(__global const float *levels, Grid grid, int index)
{
#ifdef HAS_FREE_SURFACE
    return load(PLANE(PLANE_SURFACE_DIAGONAL, grid) + index);
#else
    return 0.0f;
#endif
}

/* A applied to `field`, or with `scaled` to its product with `factor`. A is -h² ∇². Zero past the row's end. */
INLINE lanes laplacian(__global const float *levels, Grid grid, Span span, __global const float *field,
                       __global const float *factor, bool scaled)
{
    const lanes own = load(field + span.index) * (scaled ? load(factor + span.index) : 1.0f);
    lanes sum = -0.0f;
#ifdef HAS_FREE_SURFACE
    sum = own * surface_diagonal(levels, grid, span.index);
#endif
    FOR_EACH_AXIS (axis) {
        lanes both = -0.0f;
        UNROLLED_FOR (int step = -1; step <= 1; step += 2)
            both += raw_weight(levels, grid, span.index, axis, step) *
                    (own -
                     beside(field, grid, span, axis, step) * (scaled ? beside(factor, grid, span, axis, step) : 1.0f));
        sum += both * FACE_SCALE(axis);
    }
    return in_row(grid, span) ? sum : 0.0f;
}

/* Both Jacobi sweeps in one pass, which a start from z = 0 allows. */
INLINE void smooth_from_zero(__global float *levels, Grid grid, Span span)
{
    __global const float *residual = PLANE(PLANE_RESIDUAL, grid), *inverse = PLANE(PLANE_INVERSE_DIAGONAL, grid);
    const lanes sum = (FIRST_DAMPING + SECOND_DAMPING) * load(residual + span.index) -
                      FIRST_DAMPING * SECOND_DAMPING * laplacian(levels, grid, span, residual, inverse, true);
    store(PLANE(PLANE_CORRECTION, grid) + span.index, sum * load(inverse + span.index));
}

INLINE lanes residual_of(__global const float *levels, Grid grid, Span span, int plane_number)
{
    return load(PLANE(PLANE_RESIDUAL, grid) + span.index) -
           laplacian(levels, grid, span, PLANE(plane_number, grid), 0, false);
}

INLINE lanes jacobi_sweep(__global float *levels, Grid grid, Span span, int from, int to, float damping)
{
    const lanes next =
        load(PLANE(from, grid) + span.index) +
        damping * residual_of(levels, grid, span, from) * load(PLANE(PLANE_INVERSE_DIAGONAL, grid) + span.index);
    store(PLANE(to, grid) + span.index, next);
    return next;
}

/* The sum of each pair of cells in two spans that follow one another. */
INLINE lanes pair_sums(lanes first, lanes second)
{
#if LANES == 1
    return first + second;
#else
    return (lanes)(first.even, second.even) + (lanes)(first.odd, second.odd);
#endif
}

INLINE void restrict_span(__global float *levels, Grid fine, Grid coarse, Span span)
{
    lanes halves[2] = {0.0f, 0.0f};
    UNROLLED_FOR (int row = 0; row < 1 << (DIMENSIONS - 1); row++)
        UNROLLED_FOR (int part = 0; part < 2; part++) {
            const Span child =
                span_at(fine, 2 * span.at[0] + part * LANES, 2 * span.at[1] + row % 2, 2 * span.at[2] + row / 2);
            if (child.at[0] < fine.cells[0] && child.at[1] < fine.cells[1] && child.at[2] < fine.cells[2])
                halves[part] += residual_of(levels, fine, child, PLANE_CORRECTION);
        }
    store(PLANE(PLANE_RESIDUAL, coarse) + span.index,
          pair_sums(halves[0], halves[1]) * (DIMENSIONS == 3 ? 0.5f : 1.0f));
}

INLINE void prolong_span(__global float *levels, Grid fine, Grid coarse, Span span)
{
    const lanes parents =
        load(PLANE(PLANE_CORRECTION, coarse) + span_at(coarse, span.at[0] / 2, span.at[1] / 2, span.at[2] / 2).index);
#if LANES == 1
    const lanes correction = parents;
#elif LANES == 8
    const lanes correction = parents.s00112233;
#else
    const lanes correction = parents.s0011223344556677;
#endif
    __global float *at = PLANE(PLANE_CORRECTION, fine) + span.index;
    store(at, load(at) + correction);
}

__kernel ANY_GROUP void presmooth(__global float *levels, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0]) smooth_from_zero(levels, grid, own_span(grid, x));
}

__kernel ANY_GROUP void restrict_residual(__global float *levels, Grid fine, Grid coarse)
{
    FOR_EACH_SPAN (x, coarse.cells[0]) restrict_span(levels, fine, coarse, own_span(coarse, x));
}

__kernel ANY_GROUP void prolong_correction(__global float *levels, Grid fine, Grid coarse)
{
    FOR_EACH_SPAN (x, fine.cells[0]) prolong_span(levels, fine, coarse, own_span(fine, x));
}

__kernel ANY_GROUP void postsmooth(__global float *levels, Grid grid, int from, int to, int is_second)
{
    FOR_EACH_SPAN (x, grid.cells[0])
        jacobi_sweep(levels, grid, own_span(grid, x), from, to, is_second ? SECOND_DAMPING : FIRST_DAMPING);
}

/* One work group does `work` on every span of a level, and then its items wait for each other. */
#define ON_WHOLE_LEVEL(grid, work)                                                                                     \
    do {                                                                                                               \
        const int across = (grid.cells[0] + LANES - 1) / LANES, rows = grid.cells[1] * grid.cells[2];                  \
        for (int item = get_local_id(0); item < across * rows && get_group_id(0) == 0; item += get_local_size(0)) {    \
            const int row = item / across, z = DIMENSIONS == 3 ? row / grid.cells[1] : 0;                              \
            const Span span = span_at(grid, (item - row * across) * LANES, row - z * grid.cells[1], z);                \
            work;                                                                                                      \
        }                                                                                                              \
        if (LANES == 1) barrier(CLK_GLOBAL_MEM_FENCE);                                                                 \
    } while (0)

/* The whole V-cycle from level `first` down and back in one launch. On small levels, separate launches would cost more
 * than the work. */
__kernel void v_cycle_small_levels(__global float *levels, __global const Grid *grids, int first, int count)
{
    for (int level = first; level < count; level++) {
        const Grid grid = grids[level], coarse = grids[min(level + 1, count - 1)];
        ON_WHOLE_LEVEL(grid, smooth_from_zero(levels, grid, span));
        ON_WHOLE_LEVEL(coarse, if (level + 1 < count) restrict_span(levels, grid, coarse, span));
    }
    for (int level = count - 1; level >= first; level--) {
        const Grid grid = grids[level], coarse = grids[min(level + 1, count - 1)];
        ON_WHOLE_LEVEL(grid, if (level + 1 < count) prolong_span(levels, grid, coarse, span));
        ON_WHOLE_LEVEL(grid, jacobi_sweep(levels, grid, span, PLANE_CORRECTION, PLANE_SCRATCH, FIRST_DAMPING));
        ON_WHOLE_LEVEL(grid, jacobi_sweep(levels, grid, span, PLANE_SCRATCH, PLANE_CORRECTION, SECOND_DAMPING));
    }
}
