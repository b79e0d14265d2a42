/* The cost of finding the outline of a figure that crosses a cloudy wall. */
#include <stdlib.h>
#include <string.h>

#include "app/bench/bench_motion.h"
#include "app/bench/benchmarks.h"
#include "core/base/numbers.h"
#include "sim/vision/background_model.h"

enum { WIDTH = 640, HEIGHT = 480, PICTURES = 8, BYTES = 4 * WIDTH * HEIGHT };

typedef struct {
    BackgroundModel *outline;
    cl_mem pictures[PICTURES];
    Compute *compute;
    int shown;
} OutlineTrial;

static bool find_next(void *context, Error *error)
{
    OutlineTrial *trial = context;
    background_model_update(trial->outline, trial->pictures[trial->shown++ % PICTURES], 1.0 / 30,
                            (BackgroundSettings){.contrast = 1, .memory = 60, .judges_whole_edge = true});
    return compute_finish(trial->compute, error);
}

bool bench_outline(Report *report, Error *error)
{
    uint8_t *rgba = malloc(BYTES);
    if (!rgba) return OUT_OF_MEMORY(error);
    OutlineTrial trial = {.compute = report->compute,
                          .outline = background_model_create(report->compute, WIDTH, HEIGHT, false, error)};
    for (int i = 0; i < PICTURES; i++) {
        for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
            const int x = pixel % WIDTH, y = pixel / WIDTH;
            const bool is_figure = hypot(3 * (x - 90 * i + 70), y - 300) < 200;
            memset(rgba + 4 * (size_t)pixel, (int)(cloud_grey(is_figure, x, y) * (is_figure ? 0.3 : 1)), 4);
        }
        compute_write(report->compute, trial.pictures[i] = compute_buffer(report->compute, BYTES), 0, BYTES, rgba);
    }
    const bool good =
        trial.outline && find_next(&trial, error) && report_cost(report, "outline", (Runner){find_next, &trial}, error);
    for (int i = 0; i < PICTURES; i++) compute_release(report->compute, &trial.pictures[i]);
    background_model_destroy(trial.outline);
    free(rgba);
    return good;
}
