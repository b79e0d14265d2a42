/* Runs a batch of passes over a level; src/sim/vision/batch.h says why and how. */
#include "kernels/sim/vision/candidates.cl"
#include "kernels/sim/vision/equations.cl"
#include "kernels/sim/vision/field.cl"
#include "kernels/sim/vision/gate.cl"
#include "kernels/sim/vision/passes.h"
#include "kernels/sim/vision/pyramid.cl"

/* Of each sweep after the first; from 1 on they diverge. */
#define OVERSHOOT 0.63f

#define PLANE(index) (level + (index)*grid.plane)

/* `finer` is the next finer level. For the finest it is the picture that comes in, or the field that goes out. */
INLINE void run_row(__global float *level, Grid grid, __global float *finer, Grid fine, Conditions conditions,
                    int later, Pass pass, int y)
{
    const int first = PICTURES + (1 - later) * PICTURE_PLANES, second = PICTURES + later * PICTURE_PLANES;
    __global char *before = (__global char *)PLANE(first + TEXTURE), *after = (__global char *)PLANE(second + TEXTURE);
    __global int *squares = (__global int *)PLANE(second + SQUARES), *mismatches = (__global int *)PLANE(MISMATCHES);
    __global float *motion = PLANE(MOTIONS + 2 * pass.motion), *next = PLANE(MOTIONS + 2 * (1 - pass.motion));
    switch (pass.kind) {
    case HALVE_PICTURE: halve_height(PLANE(COLUMNS), grid, finer, fine, true, y); break;
    case HALVE_GREY: halve_height(PLANE(COLUMNS), grid, finer + (second + GREY) * fine.plane, fine, false, y); break;
    case HALVE_WIDTH: halve_width(PLANE(second + GREY), PLANE(COLUMNS), grid, y); break;
    case BLUR_COLUMNS: blur_columns(PLANE(BLURRED), PLANE(second + GREY), grid, y); break;
    case FIND_DETAIL: find_detail(PLANE(second + DETAIL), PLANE(second + GREY), PLANE(BLURRED), grid, y); break;
    case FIND_TEXTURE: find_texture(after, PLANE(second + DETAIL), grid, y); break;
    case PACK_SQUARES: pack_squares(squares, after, grid, y); break;
    case START_AT_REST: start_at_rest(motion, grid, y); break;
    case TRY_CANDIDATES: try_candidates(mismatches, motion, before, squares, grid, pass.reach, y); break;
    case KEEP_BEST: keep_best(next, motion, mismatches, grid, pass.reach, y); break;
    case WARP_TEXTURE: warp_texture(PLANE(WARPED), motion, after, grid, y); break;
    case LINEARISE:
        linearise(PLANE(TERMS), motion, before, PLANE(WARPED), grid, y);
        link_cells(PLANE(SYSTEM), motion, PLANE(first + GREY), grid, y);
        break;
    case ASSEMBLE: assemble(PLANE(SYSTEM), motion, PLANE(TERMS), grid, y); break;
    case RELAX_FIRST:
    case RELAX: relax(next, motion, PLANE(SYSTEM), grid, pass.kind == RELAX ? OVERSHOOT : 0.0f, y); break;
    case MEDIAN_DOWN: filter_median(next, motion, grid, DOWN, y); break;
    case MEDIAN_ACROSS: filter_median(next, motion, grid, ACROSS, y); break;
    case WARP_DETAIL: warp_detail(PLANE(WARPED), motion, PLANE(second + DETAIL), grid, y); break;
    case SUM_PRODUCTS:
        sum_products(PLANE(PRODUCTS), PLANE(first + DETAIL), PLANE(second + DETAIL), PLANE(WARPED),
                     PLANE(PICTURES + GREY), grid, y);
        break;
    case WEIGH_EVIDENCE: weigh_evidence(PLANE(BELIEF), PLANE(PRODUCTS), conditions, grid, y); break;
    case GATE_MOTION: gate_motion(next, motion, PLANE(BELIEF), grid, y); break;
    case ENLARGE:
        for (int axis = 0; axis < 2; axis++)
            enlarge(finer + axis * fine.plane, fine, motion + axis * grid.plane, grid, y);
        break;
    }
}

/* Global id 1 counts the bands, or with `seams` the borders between them. */
__kernel void run_batch(__global float *level, Grid grid, __global float *finer, Grid fine,
                        __global const Conditions *conditions, Batch batch, int seams)
{
    const int pass_count = LANES == 1 ? 1 : batch.pass_count;
    const int band = get_global_id(1), longest_lag = batch.passes[pass_count - 1].lag;
    const int bottom = (band + 1) * grid.height / batch.band_count;
    const int top = seams ? bottom : band * grid.height / batch.band_count;
    /* How a pass's first and last rows move with its lag: a seam takes the rows that the bands beside it give up. */
    const int top_slope = seams ? -1 : top > 0, bottom_slope = seams ? 1 : -(bottom < grid.height);
    for (int front = top; front < bottom + (1 + bottom_slope) * longest_lag; front++) {
        for (int i = 0; i < pass_count; i++) {
            const Pass pass = batch.passes[i];
            const int y = front - pass.lag;
            if (y >= top + top_slope * pass.lag && y < bottom + bottom_slope * pass.lag)
                run_row(level, grid, finer, fine, *conditions, batch.later, pass, y);
        }
    }
}
