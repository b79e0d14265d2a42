/* Labels each connected region of change as a whole: foreground, a shadow, or a ghost. A ghost is the trace of
 * something that was learnt as background and has since left. */
#include "kernels/sim/shapes/connected_components.cl"
#include "kernels/sim/vision/background_model.h"

#define FEWEST_BORDER_CELLS 6
#define SHARP_EDGE 16 /* hundredths of the brightness */
/* Fractions of the picture. */
#define LARGEST_SPECK 0.0003f
#define LARGEST_HOLE 0.003f
#define LARGE_REGION 0.015f

/* A region's sums, over the cells where it meets the background. */
enum { SUM_BORDER, SUM_SEEN_STEP, SUM_BACKGROUND_STEP, SUM_SHARPNESS };

INLINE void measure_border(__global int *sums, __global const float *marks, int start, int end)
{
    int border = 0, seen_step = 0, background_step = 0, sharpness = 0;
    for (int x = start; x < end; x++) {
        const int mark = as_int(marks[x]); /* its three measures are 0 away from the border */
        border += (mark & MARK_BORDERS) != 0;
        seen_step += mark >> MARK_SEEN_STEP & 255;
        background_step += mark >> MARK_BACKGROUND_STEP & 255;
        sharpness += mark >> MARK_SHARPNESS;
    }
    group_add(sums + SUM_BORDER, border);
    group_add(sums + SUM_SEEN_STEP, seen_step);
    group_add(sums + SUM_BACKGROUND_STEP, background_step);
    group_add(sums + SUM_SHARPNESS, sharpness);
}

/* The edge of real foreground shows in the picture, a ghost's edge shows in the background model, and a shadow's
 * edge is soft. */
INLINE int label_of(__global const PixelRun *region, ModelUpdate update, float cells)
{
    if (region->kind == CHANGE_NONE) return LABEL_BACKGROUND;
    const int border = region->sums[SUM_BORDER], seen_step = region->sums[SUM_SEEN_STEP],
              background_step = region->sums[SUM_BACKGROUND_STEP];
    /* The still middle of plain clothes meets the background only where that has the clothes' own colour, and there
     * the model's edge is the only one. So a boundary tells nothing unless it is half as long as the perimeter of a
     * square of the same area. */
    const bool is_measured =
        border >= FEWEST_BORDER_CELLS && (!update.judges_whole_edge || (float)border * border >= 4.0f * region->area);
    if (is_measured && background_step > 2 * seen_step) return LABEL_GHOST;
    const bool is_soft = region->sums[SUM_SHARPNESS] < SHARP_EDGE * border;
    /* A deep shadow that was learnt as background leaves a still patch with a soft edge. */
    if (update.judges_whole_edge && is_measured && is_soft && region->kind == CHANGE_STILL) return LABEL_GHOST;
    if (region->kind == CHANGE_LIGHT && is_soft) return LABEL_SHADOW;
    if (update.absorbs_large_regions && region->area > LARGE_REGION * cells) return LABEL_DOUBTFUL;
    return is_measured && background_step > seen_step ? LABEL_DOUBTFUL : LABEL_FOREGROUND;
}

INLINE void label_run(__global float *labels, RegionLayout layout, __global const PixelRun *run, int label)
{
    __global float *row = labels + row_index(layout, run->y);
    const int end = run->end;
    int x = run->start;
    for (; x + LANES <= end; x += LANES) store(row + x, as_lanes((int_lanes)label));
    for (; x < end; x++) row[x] = as_float(label);
}

/* `marks` and `labels` have the layout of one plane of the model. Small specks are removed, and small holes filled. */
__kernel void label_regions(__global float *labels, __global const float *marks, __global PixelRun *runs,
                            __global const ModelState *state, BackgroundGrid grid, ModelUpdate update)
{
    const RegionLayout layout = {grid.width, grid.height, grid.pitch, BACKGROUND_MARGIN};
    const float cells = grid.width * grid.height;
    label_components(runs, marks, layout, MARK_KIND);
    FOR_EACH_RUN (run, runs, layout)
        if (run->kind != CHANGE_NONE)
            measure_border(runs[run->root].sums, marks + row_index(layout, run->y), run->start, run->end);
    GROUP_BARRIER();
    FOR_EACH_RUN (run, runs, layout)
        label_run(labels, layout, run, state->restarts ? LABEL_BACKGROUND : label_of(runs + run->root, update, cells));
    GROUP_BARRIER();

    label_components(runs, labels, layout, LABEL_FOREGROUND);
    FOR_EACH_RUN (run, runs, layout) {
        __global const PixelRun *region = runs + run->root;
        const bool is_speck = region->kind && region->area < LARGEST_SPECK * cells;
        const bool is_hole = !region->kind && !reaches_side(region, layout) && region->area < LARGEST_HOLE * cells;
        if (is_speck || is_hole) label_run(labels, layout, run, is_hole ? LABEL_FOREGROUND : LABEL_BACKGROUND);
    }
}
