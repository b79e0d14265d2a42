/* Fuses the passes over a level of the image pyramid into few kernel launches (time skewing).
 *
 * On a CPU a launch costs as much as a whole pass over a small level, and a large level does not stay in the cache
 * from one pass to the next. So each core takes a band of rows through many passes at once, each pass a few rows
 * behind the one before. A pass stops as many rows short of the next band as it lags, and a second launch fills in
 * these seams. No cell is computed twice, and the bands do not change the result. A GPU gets one launch for each
 * pass. */
#pragma once

#include "core/compute/program.h"
#include "kernels/sim/vision/layout.h"
#include "kernels/sim/vision/passes.h"

typedef struct {
    cl_mem buffer;
    PyramidGrid grid;
} PyramidLevel;

typedef struct {
    Compute *compute;
    Program *program;
    PyramidLevel level, finer;
    cl_mem statistics;
    int flow; /* which of the level's two flow fields is the newer, starting with 0 */
    FlowBatch batch;
} FlowBatcher;

/* Appends a pass that reads up to `reach` rows away. If the pass cannot be fused with those before it, they are
 * launched first. */
void batch_add(FlowBatcher *batcher, FlowPassKind kind, int reach);

/* Launches the passes added so far. There must be at least one. */
void batch_launch(FlowBatcher *batcher);
