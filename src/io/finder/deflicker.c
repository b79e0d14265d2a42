/* kernels/io/finder/deflicker.cl has the model. */
#include "io/finder/deflicker.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/numbers.h"
#include "core/compute/work_group.h"
#include "kernels/io/finder/deflicker.h"

static const double leak_seconds = 1;

struct Deflicker {
    Compute *compute;
    int width, height;
    cl_mem before, fit;
    cl_mem levels, ratios; /* one for each block */
    cl_mem medians, waves; /* one for each row */
};

Deflicker *deflicker_create(Compute *compute, int width, int height, Error *error)
{
    Deflicker *deflicker = malloc(sizeof *deflicker);
    if (!deflicker) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    const size_t column_bytes = (size_t)height * sizeof(float);
    *deflicker = (Deflicker){.compute = compute,
                             .width = width,
                             .height = height,
                             .before = compute_buffer(compute, column_bytes * (size_t)width),
                             .fit = compute_buffer(compute, sizeof(BandFit)),
                             .levels = compute_buffer(compute, column_bytes * ROW_BLOCKS),
                             .ratios = compute_buffer(compute, column_bytes * ROW_BLOCKS),
                             .medians = compute_buffer(compute, column_bytes),
                             .waves = compute_buffer(compute, column_bytes)};
    return deflicker;
}

void deflicker_destroy(Deflicker *deflicker)
{
    if (!deflicker) return;
    cl_mem *const buffers[] = {&deflicker->before, &deflicker->fit,     &deflicker->levels,
                               &deflicker->ratios, &deflicker->medians, &deflicker->waves};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(deflicker->compute, buffers[i]);
    free(deflicker);
}

void deflicker_run(Deflicker *deflicker, cl_mem rgba, double interval)
{
    Compute *compute = deflicker->compute;
    Program *program = program_get(compute, "kernels/io/finder/deflicker.cl", 2);
    const int width = deflicker->width, height = deflicker->height;
    LAUNCH(program, "measure_rows", ((Extent){ROW_BLOCKS, height, 1}), deflicker->levels, deflicker->ratios, rgba,
           deflicker->before, width);
    LAUNCH_GROUP(compute, program, "fit_bands", deflicker->fit, deflicker->waves, deflicker->medians, deflicker->levels,
                 deflicker->ratios, height, (int)(interval > 0));
    LAUNCH(program, "correct_rows", ((Extent){width, height, 1}), rgba, deflicker->before, width, deflicker->waves,
           deflicker->fit, (float)exp(-interval / leak_seconds));
    compute_copy(compute, deflicker->before, rgba, 4 * (size_t)width * (size_t)height);
}

cl_mem deflicker_blank_flag(const Deflicker *deflicker)
{
    return deflicker->fit;
}
