/* Coarse-to-fine optical flow with warping (Brox, Bruhn, Papenberg and Weickert 2004). This file plans the image
 * pyramid and orders the passes over its levels. kernels/sim/vision/variational.cl has the energy, and
 * docs/contributors/vision.md the whole method. */
#include "sim/vision/flow.h"

#include <stdio.h>
#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "sim/vision/batch.h"

/* Levels are halved until a side would fall below SHORTEST_SIDE cells. */
enum { MAX_LEVELS = 12, SHORTEST_SIDE = 8 };

/* Upsampling writes two spans of up to 16 lanes at a time, so rows are padded to this many cells. */
enum { ROW_MULTIPLE = 32 };

/* How much work a level gets. */
typedef struct {
    int reach;         /* the distance in cells to the candidates, up to MARGIN_COLUMNS; 0 tries none */
    int warps, sweeps; /* linearisations, and Jacobi sweeps for each */
} LevelSchedule;

/* For the finest level, the next, and all coarser ones. */
static const LevelSchedule schedules[] = {{.reach = 7, .warps = 1, .sweeps = 5},
                                          {.reach = 12, .warps = 1, .sweeps = 5},
                                          {.reach = 0, .warps = 2, .sweeps = 5}};

struct Flow {
    Compute *compute;
    Program *program;
    PyramidLevel result, levels[MAX_LEVELS]; /* the first level is half the picture's size */
    cl_mem column_sums, statistics;
    int level_count, picture_count;
    int later; /* which of each level's two pictures came last */
};

static PyramidGrid halved(PyramidGrid finer)
{
    PyramidGrid grid = {.width = divide_up(finer.width, 2), .height = divide_up(finer.height, 2)};
    grid.pitch = round_up(grid.width, ROW_MULTIPLE) + MARGIN_COLUMNS;
    grid.origin = MARGIN_ROWS * grid.pitch + MARGIN_COLUMNS;
    grid.plane = (grid.height + 2 * MARGIN_ROWS) * grid.pitch + MARGIN_COLUMNS;
    return grid;
}

static void plan_levels(Flow *flow, int width, int height)
{
    const int pitch = round_up(width, ROW_MULTIPLE);
    flow->result.grid = (PyramidGrid){.width = width, .height = height, .pitch = pitch, .plane = pitch * height};
    PyramidGrid grid = halved(flow->result.grid);
    do {
        flow->levels[flow->level_count++].grid = grid;
        grid = halved(grid);
    } while (flow->level_count < MAX_LEVELS && min_int(grid.width, grid.height) >= SHORTEST_SIDE);
}

static size_t bytes_of(PyramidGrid grid, int planes)
{
    return sizeof(float) * grid.plane * planes;
}

static bool allocate(Flow *flow, Error *error)
{
    Compute *compute = flow->compute;
    const PyramidGrid full = flow->result.grid, finest = flow->levels[0].grid;
    const size_t column_sum_bytes = COLUMN_SUM_ROWS * sizeof(int) * finest.pitch;
    double total = (double)(bytes_of(full, 2) + column_sum_bytes + sizeof(GateStatistics));
    for (int i = 0; i < flow->level_count; i++) total += (double)bytes_of(flow->levels[i].grid, LEVEL_PLANES);
    char what[64];
    snprintf(what, sizeof what, "motion between pictures of %dx%d", full.width, full.height);
    if (!compute_fits(compute, total, (double)bytes_of(finest, LEVEL_PLANES), what, error)) return false;

    flow->program = program_get(compute, "kernels/sim/vision/flow.cl", 2);
    flow->result.buffer = compute_buffer(compute, bytes_of(full, 2));
    flow->column_sums = compute_buffer(compute, column_sum_bytes);
    flow->statistics = compute_buffer(compute, sizeof(GateStatistics));
    for (int i = 0; i < flow->level_count; i++)
        flow->levels[i].buffer = compute_buffer(compute, bytes_of(flow->levels[i].grid, LEVEL_PLANES));
    return compute_check(compute, error);
}

Flow *flow_create(Compute *compute, int width, int height, Error *error)
{
    if (min_int(width, height) < 1 || max_int(width, height) > FLOW_LONGEST_SIDE) {
        REFUSE(error, "cannot measure motion in pictures of %dx%d: each side must be 1 to %d pixels", width, height,
               FLOW_LONGEST_SIDE);
        return NULL;
    }
    Flow *flow = calloc(1, sizeof *flow);
    if (!flow) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    flow->compute = compute;
    plan_levels(flow, width, height);
    if (allocate(flow, error)) return flow;
    flow_destroy(flow);
    return NULL;
}

void flow_destroy(Flow *flow)
{
    if (!flow) return;
    for (int i = 0; i < flow->level_count; i++) compute_release(flow->compute, &flow->levels[i].buffer);
    compute_release(flow->compute, &flow->result.buffer);
    compute_release(flow->compute, &flow->column_sums);
    compute_release(flow->compute, &flow->statistics);
    free(flow);
}

/* `full_size` stands in for the finer level of level 0: the input picture, or the output field. */
static FlowBatcher start_level(const Flow *flow, int index, PyramidLevel full_size)
{
    return (FlowBatcher){.compute = flow->compute,
                         .program = flow->program,
                         .level = flow->levels[index],
                         .finer = index ? flow->levels[index - 1] : full_size,
                         .statistics = flow->statistics,
                         .batch.later = flow->later};
}

void flow_add_picture(Flow *flow, cl_mem rgba, int pitch)
{
    ASSERT(pitch >= flow->result.grid.width);
    const PyramidLevel picture = {
        rgba, {.width = flow->result.grid.width, .height = flow->result.grid.height, .pitch = pitch}};
    flow->later = 1 - flow->later;
    flow->picture_count = min_int(flow->picture_count + 1, 2);
    for (int index = 0; index < flow->level_count; index++) {
        FlowBatcher batcher = start_level(flow, index, picture);
        batch_add(&batcher, index ? HALVE_GREY : HALVE_PICTURE, 0);
        batch_add(&batcher, HALVE_WIDTH, 0);
        batch_add(&batcher, BLUR_COLUMNS, 2);
        batch_add(&batcher, FIND_DETAIL, 0);
        batch_add(&batcher, FIND_TEXTURE, 1);
        batch_add(&batcher, PACK_SQUARES, 1);
        batch_launch(&batcher);
    }
}

void flow_reset(Flow *flow)
{
    flow->picture_count = 0;
}

static void refine_flow(FlowBatcher *batcher, const LevelSchedule *schedule)
{
    ASSERT(schedule->reach <= MARGIN_COLUMNS);
    if (schedule->reach) {
        batch_add(batcher, TRY_CANDIDATES, schedule->reach);
        batch_add(batcher, KEEP_BEST, schedule->reach);
    }
    for (int warp = 0; warp < schedule->warps; warp++) {
        batch_add(batcher, WARP_TEXTURE, 0);
        batch_add(batcher, LINEARISE, 1);
        batch_add(batcher, ASSEMBLE, 1);
        for (int sweep = 0; sweep < schedule->sweeps; sweep++) batch_add(batcher, sweep ? RELAX : RELAX_FIRST, 1);
        batch_add(batcher, MEDIAN_DOWN, 2);
        batch_add(batcher, MEDIAN_ACROSS, 0);
    }
}

/* Suppresses the flow that noise or a change of light explains: see kernels/sim/vision/gate.cl. */
static void gate_flow(Flow *flow, FlowBatcher *batcher)
{
    const PyramidLevel level = batcher->level;
    const Extent columns = {level.grid.width, 1, 1}, once = {1, 1, 1};
    batch_add(batcher, WARP_DETAIL, 0);
    batch_add(batcher, SUM_PRODUCTS, 0);
    batch_launch(batcher);
    LAUNCH(flow->program, "sum_columns", columns, flow->column_sums, level.buffer, level.grid);
    LAUNCH(flow->program, "reduce_statistics", once, flow->statistics, flow->column_sums, level.grid);
    /* The launch above has finished every row of products, so this pass needs no reach. */
    batch_add(batcher, FIND_CONFIDENCE, 0);
    batch_add(batcher, GATE_FLOW, GATE_REACH);
}

static FlowField measure(Flow *flow, bool only_moving)
{
    const PyramidGrid full = flow->result.grid;
    const FlowField field = {flow->result.buffer, full.width, full.height, full.pitch, full.plane};
    if (flow->picture_count < 2) {
        compute_clear(flow->compute, field.buffer);
        return field;
    }
    for (int index = flow->level_count - 1; index >= 0; index--) {
        FlowBatcher batcher = start_level(flow, index, flow->result);
        if (index == flow->level_count - 1) batch_add(&batcher, ZERO_FLOW, 0);
        refine_flow(&batcher, &schedules[min_int(index, COUNT_OF(schedules) - 1)]);
        if (index == 0 && only_moving) gate_flow(flow, &batcher);
        batch_add(&batcher, UPSAMPLE, 1);
        batch_launch(&batcher);
    }
    return field;
}

FlowField flow_measure(Flow *flow)
{
    return measure(flow, false);
}

FlowField flow_measure_moving(Flow *flow)
{
    return measure(flow, true);
}
