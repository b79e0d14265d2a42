/* The cost of the visitors' mask, and the delay from a camera's frame to the picture that shows it. */
#include <stdio.h>
#include <stdlib.h>

#include "app/bench/benchmarks.h"
#include "core/base/clock.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "io/finder/finder_thread.h"
#include "io/video/pixels.h"
#include "render/renderer.h"
#include "render/screen/display.h"
#include "sim/world/world.h"

enum { CLIP_FPS = 30, MASKED_FRAMES = 60 };

static const double warming_seconds = 1, timed_seconds = 2.5; /* together less than the clip lasts */

static bool find_clip(const char *benchmark, char path[PATH_SIZE])
{
    snprintf(path, PATH_SIZE, "%s/" BENCH_CLIP, bench_data_folder());
    if (!file_exists(path))
        fprintf(stderr, "undine: %s is skipped: UNDINE_DATA names no folder with " BENCH_CLIP "\n", benchmark);
    return file_exists(path);
}

typedef struct {
    Finder *finder;
    FinderSettings settings;
    Picture frames[MASKED_FRAMES];
    int shown;
} MaskTrial;

/* Masks one second of the clip, which includes one of the network's passes over the whole picture. The clip runs
 * forward and back, and so has no cut. */
static bool mask_a_second(void *context, Error *error)
{
    MaskTrial *trial = context;
    for (int i = 0; i < CLIP_FPS; i++) {
        const int turn = trial->shown++ % (2 * MASKED_FRAMES);
        const CameraFrame frame = {trial->frames[min_int(turn, 2 * MASKED_FRAMES - 1 - turn)], 1.0 / CLIP_FPS};
        FinderResult seen;
        if (!finder_run(trial->finder, &trial->settings, &frame, &seen, error)) return false;
    }
    return true;
}

static bool read_frames(MaskTrial *trial, const char *path, Error *error)
{
    Camera *camera = camera_open(path, trial->settings.camera.pixels, error);
    bool good = camera != NULL;
    for (int i = 0; good && i < MASKED_FRAMES; i++) {
        CameraFrame frame;
        good = (camera_take(camera, (i + 0.5) / CLIP_FPS, true, &frame) || FAIL(error, "%s is too short", path)) &&
               pixels_copy(&trial->frames[i], &frame.picture, error);
    }
    camera_close(camera);
    return good;
}

static bool time_mask(Report *report, MaskTrial *trial, Error *error)
{
    Compute *compute = report->compute;
    if (!mask_a_second(trial, error) || !report_cost(report, "mask_second", (Runner){mask_a_second, trial}, error))
        return false;
    report_add(report, report_value(report, "mask_second_advects") / CLIP_FPS, "mask_advects");
    compute->stage_count = 0;
    compute->timing = true;
    const bool good = mask_a_second(trial, error);
    compute->timing = false;
    for (const Stage *stage = compute->stages; good && stage < compute->stages + compute->stage_count; stage++)
        report_add(report, stage->seconds / CLIP_FPS * 1e3, "mask_stage_%s_ms", stage->name);
    return good;
}

bool bench_mask(Report *report, Error *error)
{
    char path[PATH_SIZE];
    if (!find_clip("mask", path)) return true;
    Scene *scene = scene_load("shadow", (Overrides){0}, error);
    if (!scene) return false;
    MaskTrial trial = {.finder = finder_create(report->compute, NULL, error),
                       .settings = {.camera = scene->camera, .wants_mask = true}};
    free(scene);
    const bool good = trial.finder && read_frames(&trial, path, error) && time_mask(report, &trial, error);
    finder_destroy(trial.finder);
    for (int i = 0; i < MASKED_FRAMES; i++) free(trial.frames[i].rgba);
    return good;
}

typedef struct {
    World *world;
    Renderer *renderer;
    FinderThread *finder;
    Picture picture;
} DelayTrial;

/* Plays a frame as a window does: polls the camera, steps up to the clock but for at most 1/30 s, and draws. `exposed`
 * advances to the time of the camera frame that is shown, if that is new. */
static bool play_frame(DelayTrial *trial, double seconds, double elapsed, bool wait, double *exposed, Error *error)
{
    World *world = trial->world;
    const FinderSettings settings = {.camera = world_scene(world)->camera, .wants_mask = true};
    FinderResult seen;
    if (finder_thread_take(trial->finder, &settings, seconds, wait, &seen, error)) {
        *exposed += seen.interval;
        world_let_camera_lag(world, true);
        if (!world_feed(world, &(CameraFeed){seen.picture, seen.rgba, seen.has_mask, seen.interval}, error))
            return false;
    } else if (error->status) {
        return false;
    }
    const double end = world_time(world) + fmin(elapsed, 1.0 / 30) * world_scene(world)->domain.time_scale;
    do {
        if (!world_step(world, error)) return false;
    } while (world_time(world) + world_time_step(world) / 2 < end);
    return renderer_update(trial->renderer, trial->picture.width, trial->picture.height, error) &&
           renderer_capture(trial->renderer, &trial->picture, false, error);
}

/* The clip plays by the clock, with the finder on its thread. */
static bool time_delay(Report *report, DelayTrial *trial, const char *preset, Error *error)
{
    double exposed = 0, sum = 0, count = 0, seconds = 0, elapsed = 0;
    for (int frame = 0; frame < warming_seconds * CLIP_FPS; frame++)
        if (!play_frame(trial, (double)frame / CLIP_FPS, 1.0 / CLIP_FPS, true, &exposed, error)) return false;
    const double start = clock_seconds();
    while (seconds < timed_seconds) {
        const double exposed_before = exposed;
        if (!play_frame(trial, warming_seconds + seconds, elapsed, false, &exposed, error)) return false;
        elapsed = clock_seconds() - start - seconds;
        seconds += elapsed;
        if (exposed == exposed_before) continue;
        sum += warming_seconds + seconds - exposed;
        count++;
    }
    report_add(report, 1e3 * sum / count, "%s_camera_delay_ms", preset);
    return true;
}

static bool bench_mirror(Report *report, const char *preset, int width, int height, Error *error)
{
    char path[PATH_SIZE];
    Display display;
    if (!find_clip(preset, path)) return true;
    if (!bench_presets(report, preset, error) || !display_open_unseen(&display, error)) return false;
    DelayTrial trial = {0};
    Scene *scene = scene_load(preset, (Overrides){0}, error);
    Camera *camera = scene ? camera_open(path, scene->camera.pixels, error) : NULL;
    bool good = camera && pixels_resize(&trial.picture, width, height, error) &&
                (trial.world = world_create(report->compute, scene, error)) &&
                (trial.renderer = renderer_create(trial.world, error)) &&
                (trial.finder = finder_thread_open(report->compute, NULL, error));
    if (good) finder_thread_watch(trial.finder, camera);
    good = good && time_delay(report, &trial, preset, error);
    finder_thread_close(trial.finder);
    camera_close(camera);
    renderer_destroy(trial.renderer);
    world_destroy(trial.world);
    free(trial.picture.rgba);
    free(scene);
    display_close(&display);
    return good;
}

bool bench_shadow(Report *report, Error *error)
{
    return bench_mirror(report, "shadow", 1280, 720, error);
}

bool bench_water_mirror(Report *report, Error *error)
{
    return bench_mirror(report, "water-mirror", 960, 540, error);
}
