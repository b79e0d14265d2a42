/* The optical flow's main kernel, which runs a batch of fused passes over a pyramid level. src/sim/vision/batch.h
 * explains the scheme. */
#include "kernels/sim/vision/candidates.cl"
#include "kernels/sim/vision/field.cl"
#include "kernels/sim/vision/gate.cl"
#include "kernels/sim/vision/passes.h"
#include "kernels/sim/vision/pyramid.cl"
#include "kernels/sim/vision/variational.cl"

/* The acceleration of each Jacobi sweep after the first. The sweeps diverge from 1 on. */
#define JACOBI_MOMENTUM 0.63f

#define PLANE(index) (level + (index)*grid.plane)

/* Runs one pass on one row. `finer` is the next finer level; for level 0, it is the input picture or the output
 * field. */
INLINE void run_row(__global float *level, PyramidGrid grid, __global float *finer, PyramidGrid fine,
                    GateStatistics statistics, int later, FlowPass pass, int y)
{
    const int first = PICTURES + (1 - later) * PICTURE_PLANES, second = PICTURES + later * PICTURE_PLANES;
    __global char *before = (__global char *)PLANE(first + TEXTURE), *after = (__global char *)PLANE(second + TEXTURE);
    __global int *squares = (__global int *)PLANE(second + SQUARES), *costs = (__global int *)PLANE(COSTS);
    __global float *flow = PLANE(FLOWS + 2 * pass.flow), *next = PLANE(FLOWS + 2 * (1 - pass.flow));
    switch (pass.kind) {
    case HALVE_PICTURE: halve_height(PLANE(COLUMNS), grid, finer, fine, true, y); break;
    case HALVE_GREY: halve_height(PLANE(COLUMNS), grid, finer + (second + GREY) * fine.plane, fine, false, y); break;
    case HALVE_WIDTH: halve_width(PLANE(second + GREY), PLANE(COLUMNS), grid, y); break;
    case BLUR_COLUMNS: blur_columns(PLANE(BLURRED), PLANE(second + GREY), grid, y); break;
    case FIND_DETAIL: find_detail(PLANE(second + DETAIL), PLANE(second + GREY), PLANE(BLURRED), grid, y); break;
    case FIND_TEXTURE: find_texture(after, PLANE(second + DETAIL), grid, y); break;
    case PACK_SQUARES: pack_squares(squares, after, grid, y); break;
    case ZERO_FLOW: zero_flow(flow, grid, y); break;
    case TRY_CANDIDATES: try_candidates(costs, flow, before, squares, grid, pass.reach, y); break;
    case KEEP_BEST: keep_best(next, flow, costs, grid, pass.reach, y); break;
    case WARP_TEXTURE: warp_texture(PLANE(WARPED), flow, after, grid, y); break;
    case LINEARISE:
        linearise(PLANE(TERMS), flow, before, PLANE(WARPED), grid, y);
        link_cells(PLANE(SYSTEM), flow, PLANE(first + GREY), grid, y);
        break;
    case ASSEMBLE: assemble(PLANE(SYSTEM), flow, PLANE(TERMS), grid, y); break;
    case RELAX_FIRST:
    case RELAX: relax(next, flow, PLANE(SYSTEM), grid, pass.kind == RELAX ? JACOBI_MOMENTUM : 0.0f, y); break;
    case MEDIAN_DOWN: filter_median(next, flow, grid, DOWN, y); break;
    case MEDIAN_ACROSS: filter_median(next, flow, grid, ACROSS, y); break;
    case WARP_DETAIL: warp_detail(PLANE(WARPED), flow, PLANE(second + DETAIL), grid, y); break;
    case SUM_PRODUCTS:
        sum_products(PLANE(PRODUCTS), PLANE(first + DETAIL), PLANE(second + DETAIL), PLANE(WARPED),
                     PLANE(PICTURES + GREY), grid, y);
        break;
    case FIND_CONFIDENCE: find_confidence(PLANE(CONFIDENCE), PLANE(PRODUCTS), statistics, grid, y); break;
    case GATE_FLOW: gate_flow(next, flow, PLANE(CONFIDENCE), grid, y); break;
    case UPSAMPLE:
        for (int axis = 0; axis < 2; axis++)
            upsample(finer + axis * fine.plane, fine, flow + axis * grid.plane, grid, y);
        break;
    }
}

/* Global id 1 counts the bands, or with `seams` the borders between them. */
__kernel void run_batch(__global float *level, PyramidGrid grid, __global float *finer, PyramidGrid fine,
                        __global const GateStatistics *statistics, FlowBatch batch, int seams)
{
    const int pass_count = LANES == 1 ? 1 : batch.pass_count;
    const int band = get_global_id(1), longest_lag = batch.passes[pass_count - 1].lag;
    const int bottom = (band + 1) * grid.height / batch.band_count;
    const int top = seams ? bottom : band * grid.height / batch.band_count;
    /* How a pass's first and last rows move with its lag: a seam takes the rows that the bands beside it give up. */
    const int top_slope = seams ? -1 : top > 0, bottom_slope = seams ? 1 : -(bottom < grid.height);
    for (int front = top; front < bottom + (1 + bottom_slope) * longest_lag; front++) {
        for (int i = 0; i < pass_count; i++) {
            const FlowPass pass = batch.passes[i];
            const int y = front - pass.lag;
            if (y >= top + top_slope * pass.lag && y < bottom + bottom_slope * pass.lag)
                run_row(level, grid, finer, fine, *statistics, batch.later, pass, y);
        }
    }
}
