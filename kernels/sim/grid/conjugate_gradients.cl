/* Conjugate gradients (Hestenes and Stiefel 1952) for A x = b, preconditioned by one multigrid V-cycle (MGPCG: McAdams,
 * Sifakis and Teran 2010). From x = 0 and r = b, each iteration is
 *
 *   z = V-cycle(r)
 *   beta = r·z / (the last r·z), or 0 at first
 *   p = z + beta p,     A·p = A·z + beta A·p
 *   alpha = r·z / (p·A·p)
 *   x = x + alpha p,    r = r - alpha A·p
 *
 * r and z are the finest level's PLANE_RESIDUAL and PLANE_CORRECTION. The three planes of `vectors` are p, A·p and x.
 * The scalars stay on the device, in `sums`. */
#include "kernels/sim/grid/multigrid.cl"
#include "kernels/sim/grid/reduce.cl"

/* The partial sums of r·z. With `smooth`, this pass also does the V-cycle's last Jacobi sweep. */
__kernel void cg_dot_r_z(__global float *levels, Grid grid, __global float *sums, int smooth)
{
    __local float shared[LARGEST_GROUP];
    lanes sum = 0.0f;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes correction = smooth
                                     ? jacobi_sweep(levels, grid, span, PLANE_SCRATCH, PLANE_CORRECTION, SECOND_DAMPING)
                                     : load(PLANE(PLANE_CORRECTION, grid) + span.index);
        sum += correction * load(PLANE(PLANE_RESIDUAL, grid) + span.index);
    }
    store_partial_sum(sums, sum, shared);
}

/* Updates p and A·p, and leaves the partial sums of p·A·p. */
__kernel void cg_update_direction(__global float *vectors, __global const float *levels, Grid grid,
                                  __global float *sums, int is_first)
{
    __local float shared[LARGEST_GROUP];
    const float beta = sums[SUM_BETA];
    lanes sum = 0.0f;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        lanes direction = load(PLANE(PLANE_CORRECTION, grid) + span.index);
        lanes a_dot_p = laplacian(levels, grid, span, PLANE(PLANE_CORRECTION, grid), 0, false);
        if (!is_first) {
            direction += beta * load(vectors + span.index);
            a_dot_p += beta * load(vectors + grid.plane + span.index);
        }
        store(vectors + span.index, direction);
        store(vectors + grid.plane + span.index, a_dot_p);
        sum += direction * a_dot_p;
    }
    store_partial_sum(sums, sum, shared);
}

/* Finishes r·z and finds beta, or finishes p·A·p and finds alpha. The limits of 4 and 16 lie beyond what a solvable
 * problem needs. They keep x finite when there is no solution: if a wall blows into a sealed pocket, or if only
 * rounding is left of the residual. */
__kernel void cg_finish_dot(__global float *sums, int is_r_dot_z)
{
    __local float shared[LARGEST_GROUP];
    const float sum = add_partial_sums(sums, shared);
    if (get_global_id(0) != 0) return;
    const float r_dot_z = sums[SUM_R_DOT_Z];
    if (is_r_dot_z) {
        sums[SUM_BETA] = sum > 0.0f && sum < 4.0f * r_dot_z ? sum / r_dot_z : 0.0f;
        sums[SUM_R_DOT_Z] = sum;
    } else {
        sums[SUM_ALPHA] = sum > 0.0f && r_dot_z > 0.0f && r_dot_z < 16.0f * sum ? r_dot_z / sum : 0.0f;
    }
}

/* Updates x and r. */
__kernel void cg_update_solution(__global float *vectors, __global float *levels, Grid grid, __global const float *sums,
                                 int is_first)
{
    const float alpha = sums[SUM_ALPHA];
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index;
        __global float *solution = vectors + 2 * grid.plane + index, *residual = PLANE(PLANE_RESIDUAL, grid) + index;
        store(solution, (is_first ? 0.0f : load(solution)) + alpha * load(vectors + index));
        store(residual, load(residual) - alpha * load(vectors + grid.plane + index));
    }
}
