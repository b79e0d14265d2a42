/* Gathers passes over a pyramid level into few launches.
 *
 * On a CPU a launch costs as much as a whole pass over a small level, and a large level does not stay in the cache from
 * one pass to the next. So each core takes a band of rows through many passes at once, each pass a few rows behind the
 * one before. A pass stops as many rows short of the next band as it lags, and a second launch fills in these seams.
 * No cell is computed twice, and the bands do not change the result. A GPU gets one launch for each pass. */
#pragma once

#include "core/compute/program.h"
#include "kernels/sim/vision/layout.h"
#include "kernels/sim/vision/passes.h"

typedef struct {
    cl_mem buffer;
    Grid grid;
} Level;

typedef struct {
    Compute *compute;
    Program *program;
    Level level, finer;
    cl_mem conditions;
    int motion; /* which of the level's two motions is the newest; it starts in the first */
    Batch batch;
} Batcher;

/* `reach` is that of the Pass. Launches the passes before it if it cannot join them. */
void batch_add(Batcher *batcher, PassKind kind, int reach);

/* Launches the passes added so far, of which there is at least one. */
void batch_launch(Batcher *batcher);
