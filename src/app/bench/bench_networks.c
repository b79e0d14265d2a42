/* The cost of each trained network on a camera's frame, sampling included. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/bench/bench_motion.h"
#include "app/bench/benchmarks.h"
#include "core/base/numbers.h"
#include "io/neural/model_files.h"
#include "io/neural/network.h"

enum { WIDTH = 640, HEIGHT = 480, BYTES = 4 * WIDTH * HEIGHT };

/* Each network gets the kind of input window that it has in use. */
static const struct {
    const char *name, *file;
    InputWindow window;
} cases[] = {
    {"network_selfie", SELFIE_MODEL, {{WIDTH / 2.0F, HEIGHT / 2.0F}, {WIDTH, HEIGHT}, 0}},
    {"network_palm", PALM_MODEL, {{WIDTH / 2.0F, HEIGHT / 2.0F}, {WIDTH, WIDTH}, 0}},
    {"network_hand", HAND_MODEL, {{WIDTH / 2.0F, HEIGHT / 2.0F}, {200, 200}, 0.5F}},
};

typedef struct {
    Compute *compute;
    Network *network;
    cl_mem picture;
    InputWindow window;
} NetworkTrial;

static bool run_once(void *context, Error *error)
{
    NetworkTrial *trial = context;
    network_run(trial->network, trial->picture, WIDTH, HEIGHT, trial->window, BORDER_BLACK);
    return compute_finish(trial->compute, error);
}

bool bench_networks(Report *report, Error *error)
{
    uint8_t *rgba = malloc(BYTES);
    if (!rgba) return OUT_OF_MEMORY(error);
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) memset(rgba + 4 * (y * WIDTH + x), (int)cloud_grey(0, x, y), 4);
    NetworkTrial trial = {.compute = report->compute, .picture = compute_buffer(report->compute, BYTES)};
    compute_write(trial.compute, trial.picture, 0, BYTES, rgba);
    free(rgba);
    bool good = true;
    for (int i = 0; good && i < COUNT_OF(cases); i++) {
        char path[PATH_SIZE];
        Error absence;
        if (!model_file_find(NULL, cases[i].file, path, &absence)) {
            fprintf(stderr, "undine: %s is left out: %s\n", cases[i].name, absence.message);
            continue;
        }
        trial.network = network_load(trial.compute, path, error);
        trial.window = cases[i].window;
        good = trial.network && report_cost(report, cases[i].name, (Runner){run_once, &trial}, error);
        network_destroy(trial.network);
    }
    compute_release(trial.compute, &trial.picture);
    return good;
}
