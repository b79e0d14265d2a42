/* The cost of the 2D presets, once they have played for a while: a still fluid would be cheaper. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "bench/benchmarks.h"
#include "render/display.h"
#include "render/gl.h"
#include "render/renderer.h"

enum { WIDTH = 1280, HEIGHT = 720, ROUNDS = 8, FRAMES_IN_ROUND = 10 };

static const double playing_seconds = 5;

typedef struct {
    World *world;
    Renderer *renderer; /* NULL to step only */
    Picture picture;
} Trial;

static bool run_frames(Trial *trial, int count, Error *error)
{
    for (int frame = 0; frame < count; frame++) {
        double speed;
        if (!world_step(trial->world, error) || !world_max_speed(trial->world, &speed, error)) return false;
        if (trial->renderer && !(renderer_update(trial->renderer, WIDTH, HEIGHT, error) &&
                                 renderer_capture(trial->renderer, &trial->picture, false, error)))
            return false;
    }
    return true;
}

/* The best round's mean, as for the yardsticks. */
static bool time_frames(Trial *trial, double *seconds, Error *error)
{
    *seconds = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        const double start = clock_seconds();
        if (!run_frames(trial, FRAMES_IN_ROUND, error)) return false;
        *seconds = fmin(*seconds, (clock_seconds() - start) / FRAMES_IN_ROUND);
    }
    return true;
}

static bool start_trial(Trial *trial, Compute *compute, const char *preset, Overrides overrides, Error *error)
{
    Scene *scene = scene_load(preset, overrides, error);
    *trial = (Trial){.world = scene ? world_create(compute, scene, error) : NULL};
    free(scene);
    return trial->world && run_frames(trial, (int)(playing_seconds / world_time_step(trial->world)), error);
}

static bool time_stages(Report *report, Trial *trial, const char *preset, Error *error)
{
    Compute *compute = report->compute;
    const int frames = 2 * FRAMES_IN_ROUND;
    compute->stage_count = 0;
    compute->timing = true;
    const bool good = run_frames(trial, frames, error);
    compute->timing = false;
    for (const Stage *stage = compute->stages; good && stage < compute->stages + compute->stage_count; stage++)
        report_add(report, stage->seconds / frames * 1e3, "%s_stage_%s_ms", preset, stage->name);
    return good;
}

static void forget_peak_memory(void)
{
    FILE *file = fopen("/proc/self/clear_refs", "w");
    if (!file) return;
    fputs("5", file);
    fclose(file);
}

static double peak_resident_bytes(void)
{
    double bytes = NAN;
    FILE *file = fopen("/proc/self/status", "r");
    for (char line[256]; file && fgets(line, sizeof line, file);)
        if (strncmp(line, "VmHWM:", 6) == 0) bytes = 1024 * strtod(line + 6, NULL);
    if (file) fclose(file);
    return bytes;
}

static bool time_drawing(Report *report, Trial *trial, const char *preset, Error *error)
{
    Display display;
    if (!display_open_unseen(&display, error)) return false;
    trial->picture = (Picture){WIDTH, HEIGHT, malloc((size_t)WIDTH * HEIGHT * 4)};
    double seconds;
    char name[64];
    snprintf(name, sizeof name, "%s_frame", preset);
    bool good = (trial->picture.rgba || OUT_OF_MEMORY(error)) &&
                (trial->renderer = renderer_create(trial->world, error)) && time_frames(trial, &seconds, error);
    if (good) report_time(report, name, seconds);
    good = good && time_stages(report, trial, preset, error);
    renderer_destroy(trial->renderer);
    free(trial->picture.rgba);
    display_close(&display);
    return good;
}

bool bench_presets(Report *report, const char *preset, Error *error)
{
    forget_peak_memory();
    Trial trial;
    double seconds;
    char name[64];
    snprintf(name, sizeof name, "%s_step", preset);
    bool good =
        start_trial(&trial, report->compute, preset, (Overrides){0}, error) && time_frames(&trial, &seconds, error);
    if (good) report_time(report, name, seconds);
    good = good && time_drawing(report, &trial, preset, error);
    if (good) report_add(report, peak_resident_bytes() / 1e6, "%s_resident_mb", preset);
    world_destroy(trial.world);
    return good;
}

bool bench_scaling(Report *report, Error *error)
{
    static const char *const ten_times[] = {"domain.cells=810", "smoke.dye_cells=4050"};
    double seconds[2];
    for (int large = 0; large < 2; large++) {
        Trial trial;
        const bool good = start_trial(&trial, report->compute, "ink", (Overrides){ten_times, 2 * large}, error) &&
                          time_frames(&trial, &seconds[large], error);
        world_destroy(trial.world);
        if (!good) return false;
    }
    report_time(report, "ink_ten_times_cells_step", seconds[1]);
    report_add(report, seconds[1] / seconds[0], "ink_ten_times_cells_time_ratio");
    return true;
}
