#include "sim/vision/batch.h"

#include "core/base/assert.h"
#include "core/base/numbers.h"

/* Below these sizes, or above this lag between two passes, a band's seam costs more than its core saves. */
enum { LEAST_BAND_CELLS = 1000, LEAST_BAND_ROWS = 24, WIDEST_GAP = 3 };

static int count_bands(const FlowBatcher *batcher)
{
    const PyramidGrid grid = batcher->level.grid;
    if (batcher->compute->lanes == 1) return grid.height;
    const int most = min_int(grid.width * grid.height / LEAST_BAND_CELLS, grid.height / LEAST_BAND_ROWS);
    return max_int(1, min_int(most, batcher->compute->device.units));
}

static bool can_join(const FlowBatcher *batcher, FlowPass pass, int gap)
{
    if (batcher->compute->lanes == 1 || batcher->batch.pass_count == MAX_PASSES) return false;
    const int bands = count_bands(batcher);
    /* One seam must not read what the next writes. */
    return bands == 1 || (gap <= WIDEST_GAP && 2 * pass.lag + pass.reach <= batcher->level.grid.height / bands);
}

static bool writes_next_flow(FlowPassKind kind)
{
    return kind == KEEP_BEST || kind == RELAX_FIRST || kind == RELAX || kind == MEDIAN_DOWN || kind == MEDIAN_ACROSS ||
           kind == GATE_FLOW;
}

void batch_add(FlowBatcher *batcher, FlowPassKind kind, int reach)
{
    FlowBatch *batch = &batcher->batch;
    FlowPass pass = {.kind = (int)kind, .reach = reach, .flow = batcher->flow};
    if (batch->pass_count > 0) {
        /* A pass waits for the rows that it reads, and for the one before to have read the row that it overwrites. */
        const FlowPass *before = &batch->passes[batch->pass_count - 1];
        const int gap = max_int(reach, before->reach);
        pass.lag = before->lag + gap;
        if (!can_join(batcher, pass, gap)) {
            batch_launch(batcher);
            pass.lag = 0;
        }
    }
    ASSERT(batch->pass_count < MAX_PASSES && reach >= 0);
    batch->passes[batch->pass_count++] = pass;
    if (writes_next_flow(kind)) batcher->flow = 1 - batcher->flow;
}

void batch_launch(FlowBatcher *batcher)
{
    FlowBatch *batch = &batcher->batch;
    ASSERT(batch->pass_count > 0);
    const PyramidLevel level = batcher->level, finer = batcher->finer;
    batch->band_count = count_bands(batcher);
    const int launches = batch->passes[batch->pass_count - 1].lag > 0 ? 2 : 1;
    for (int seams = 0; seams < launches; seams++) {
        const Extent extent = {level.grid.width, batch->band_count - seams, 1};
        LAUNCH(batcher->program, "run_batch", extent, level.buffer, level.grid, finer.buffer, finer.grid,
               batcher->statistics, *batch, seams);
    }
    batch->pass_count = 0;
}
