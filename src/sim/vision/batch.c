#include "sim/vision/batch.h"

#include "core/base/numbers.h"

/* A smaller band gains less from its core than the seam costs, and so does a pass that lags further at one go. */
enum { LEAST_BAND_CELLS = 1000, LEAST_BAND_ROWS = 24, WIDEST_GAP = 3 };

static int count_bands(const Batcher *batcher)
{
    const Grid grid = batcher->level.grid;
    if (batcher->compute->lanes == 1) return grid.height;
    const int most = min_int(grid.width * grid.height / LEAST_BAND_CELLS, grid.height / LEAST_BAND_ROWS);
    return max_int(1, min_int(most, batcher->compute->device.units));
}

static bool can_join(const Batcher *batcher, Pass pass, int gap)
{
    if (batcher->compute->lanes == 1 || batcher->batch.pass_count == MAX_PASSES) return false;
    const int bands = count_bands(batcher);
    /* One seam must not read what the next writes. */
    return bands == 1 || (gap <= WIDEST_GAP && 2 * pass.lag + pass.reach <= batcher->level.grid.height / bands);
}

static bool writes_next_motion(PassKind kind)
{
    return kind == KEEP_BEST || kind == RELAX_FIRST || kind == RELAX || kind == MEDIAN_DOWN || kind == MEDIAN_ACROSS ||
           kind == GATE_MOTION;
}

void batch_add(Batcher *batcher, PassKind kind, int reach)
{
    Batch *batch = &batcher->batch;
    Pass pass = {.kind = (int)kind, .reach = reach, .motion = batcher->motion};
    if (batch->pass_count > 0) {
        /* A pass waits for the rows that it reads, and for the one before to have read the row that it overwrites. */
        const Pass *before = &batch->passes[batch->pass_count - 1];
        const int gap = max_int(reach, before->reach);
        pass.lag = before->lag + gap;
        if (!can_join(batcher, pass, gap)) {
            batch_launch(batcher);
            pass.lag = 0;
        }
    }
    batch->passes[batch->pass_count++] = pass;
    if (writes_next_motion(kind)) batcher->motion = 1 - batcher->motion;
}

void batch_launch(Batcher *batcher)
{
    Batch *batch = &batcher->batch;
    const Level level = batcher->level, finer = batcher->finer;
    batch->band_count = count_bands(batcher);
    const int launches = batch->passes[batch->pass_count - 1].lag > 0 ? 2 : 1;
    for (int seams = 0; seams < launches; seams++) {
        const Extent extent = {level.grid.width, batch->band_count - seams, 1};
        LAUNCH(batcher->program, "run_batch", extent, level.buffer, level.grid, finer.buffer, finer.grid,
               batcher->conditions, *batch, seams);
    }
    batch->pass_count = 0;
}
