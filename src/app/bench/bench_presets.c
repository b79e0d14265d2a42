/* The cost of presets, once they have played for a while: a still fluid would be cheaper. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/bench/benchmarks.h"
#include "core/base/clock.h"
#include "core/base/numbers.h"
#include "core/scene/camera_keys.h"
#include "io/finder/finder_thread.h"
#include "render/gl/gl.h"
#include "render/renderer.h"
#include "render/screen/display.h"
#include "sim/world/measures.h"
#include "sim/world/world.h"

enum { STAGE_FRAMES = 20, LEAST_WATER_STEPS = 8, SPLASH_FRAMES = 244, MOST_BALLS = 60 };

static const double playing_seconds = 5;

typedef struct {
    World *world;
    Renderer *renderer; /* NULL to step only */
    Picture picture;
    Camera *camera; /* or NULL */
    FinderThread *finder;
} PresetTrial;

/* A 2D fluid with a fixed time step takes one step. The rest take the steps of a thirtieth of a second. */
static bool step_frame(World *world, Error *error)
{
    const double end = world_time(world) + world_scene(world)->domain.time_scale / 30;
    const bool has_own_step = scene_has(world_scene(world), FLUID_OWN_TIME_STEP);
    const bool is_whole = has_own_step || world_scene(world)->dimensions == 3;
    const int least = has_own_step ? LEAST_WATER_STEPS : 1;
    for (int steps = 0; steps < least || (is_whole && world_time(world) < end - 1e-9); steps++)
        if (!world_step(world, error)) return false;
    return true;
}

static bool see_camera(PresetTrial *trial, Error *error)
{
    World *world = trial->world;
    const FinderSettings settings = {.camera = world_scene(world)->camera,
                                     .wants_mask = scene_wants_mask(world_scene(world))};
    FinderResult seen;
    if (!finder_thread_take(trial->finder, &settings, world_time(world) / world_scene(world)->domain.time_scale, true,
                            &seen, error))
        return error->status == STATUS_OK;
    world_let_camera_lag(world, true);
    return world_feed(world, &(CameraFeed){seen.picture, seen.rgba, seen.has_mask, seen.interval}, error);
}

static bool run_frames(PresetTrial *trial, int count, Error *error)
{
    for (int frame = 0; frame < count; frame++) {
        double speed;
        if (trial->camera && !see_camera(trial, error)) return false;
        if (!step_frame(trial->world, error) || !world_max_speed(trial->world, &speed, error)) return false;
        if (trial->renderer && !(renderer_update(trial->renderer, trial->picture.width, trial->picture.height, error) &&
                                 renderer_capture(trial->renderer, &trial->picture, false, error)))
            return false;
    }
    return true;
}

static bool run_frame(void *trial, Error *error)
{
    return run_frames(trial, 1, error);
}

static bool start_trial(PresetTrial *trial, const Report *report, const char *preset, Overrides overrides, Error *error)
{
    Scene *scene = scene_load(preset, overrides, error);
    *trial = (PresetTrial){.world = scene ? world_create(report->compute, scene, error) : NULL};
    bool good = trial->world != NULL;
    if (good) world_prepare_for_drawing(trial->world);
    if (good && scene->camera.use) {
        char path[PATH_SIZE];
        snprintf(path, sizeof path, "%s/" BENCH_CLIP, bench_data_folder());
        good = (trial->camera = camera_open(path, scene->camera.pixels, error)) &&
               (trial->finder = finder_thread_open(report->compute, NULL, error));
        if (good) finder_thread_watch(trial->finder, trial->camera);
    }
    free(scene);
    while (good && world_time(trial->world) < playing_seconds) good = run_frames(trial, 1, error);
    return good;
}

static bool time_stages(Report *report, PresetTrial *trial, const char *preset, Error *error)
{
    Compute *compute = report->compute;
    const int frames = STAGE_FRAMES;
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

static bool start_drawing(PresetTrial *trial, Error *error)
{
    const Scene *scene = world_scene(trial->world);
    trial->picture = scene->dimensions == 3 && scene_has(scene, FLUID_VOLUME_FIELDS) ? (Picture){960, 540, NULL}
                                                                                     : (Picture){1280, 720, NULL};
    return ((trial->picture.rgba = malloc(picture_bytes(&trial->picture))) || OUT_OF_MEMORY(error)) &&
           (trial->renderer = renderer_create(trial->world, error)) && run_frames(trial, STAGE_FRAMES, error);
}

static void stop_drawing(PresetTrial *trial)
{
    renderer_destroy(trial->renderer);
    free(trial->picture.rgba);
    *trial = (PresetTrial){.world = trial->world, .camera = trial->camera, .finder = trial->finder};
}

static bool time_drawing(Report *report, PresetTrial *trial, const char *preset, Error *error)
{
    Display display;
    if (!display_open_unseen(&display, error)) return false;
    const int64_t steps_before = world_steps(trial->world);
    char name[64];
    snprintf(name, sizeof name, "%s_frame", preset);
    bool good = start_drawing(trial, error);
    if (good)
        report_add(report, (double)(world_steps(trial->world) - steps_before) / STAGE_FRAMES, "%s_steps_in_frame",
                   preset);
    if (good) report_add(report, peak_resident_bytes() / 1e6, "%s_resident_mb", preset);
    good = good && report_cost(report, name, (Runner){run_frame, trial}, error) &&
           time_stages(report, trial, preset, error);
    stop_drawing(trial);
    display_close(&display);
    return good;
}

bool bench_presets(Report *report, const char *preset, Error *error)
{
    forget_peak_memory();
    PresetTrial trial;
    char name[64];
    snprintf(name, sizeof name, "%s_step", preset);
    const bool good = start_trial(&trial, report, preset, (Overrides){0}, error) &&
                      time_drawing(report, &trial, preset, error) &&
                      report_cost(report, name, (Runner){run_frame, &trial}, error);
    world_destroy(trial.world);
    finder_thread_close(trial.finder);
    camera_close(trial.camera);
    return good;
}

static bool start_plume(Report *report, PresetTrial *trial, int cells, Error *error)
{
    /* The solver alone, with the dye on the flow's grid. */
    char flow[32], dye[32];
    snprintf(flow, sizeof flow, "domain.cells=%d", cells);
    snprintf(dye, sizeof dye, "smoke.dye_cells=%d", cells);
    const char *const settings[] = {flow, dye, "smoke.turbulence=0"};
    const size_t held = report->compute->held_bytes;
    if (!start_trial(trial, report, "plume", (Overrides){settings, COUNT_OF(settings)}, error)) return false;
    report_add(report, (double)(report->compute->held_bytes - held) / pow(cells, 3), "plume_%d_cell_bytes", cells);
    return true;
}

bool bench_plume(Report *report, Error *error)
{
    PresetTrial small = {0}, large = {0};
    Race race;
    bool good = start_plume(report, &small, 64, error) &&
                report_cost(report, "plume_64_step", (Runner){run_frame, &small}, error) &&
                time_stages(report, &small, "plume_64", error);
    if (good && !report->variant) {
        good = start_plume(report, &large, 128, error) &&
               race_run((Runner){run_frame, &large}, (Runner){run_frame, &small}, &race, error);
        if (good) report_add(report, race.seconds * 1e3, "plume_128_step_ms");
        if (good) report_add(report, race.ratio, "plume_128_time_ratio");
    }
    world_destroy(small.world);
    world_destroy(large.world);
    return good;
}

/* What the cloud adds to a frame of `ink`, with its layer and its glow. */
static bool time_cloud(Report *report, PresetTrial *plain, const char *name, Overrides cloud, Error *error)
{
    PresetTrial trial;
    Race race;
    char figure[64];
    snprintf(figure, sizeof figure, "ink_beside_%s", name);
    const bool good = start_trial(&trial, report, "ink", cloud, error) && start_drawing(&trial, error) &&
                      race_run((Runner){run_frame, &trial}, (Runner){run_frame, plain}, &race, error) &&
                      report_cost(report, figure, (Runner){run_frame, plain}, error) &&
                      time_stages(report, &trial, name, error);
    snprintf(figure, sizeof figure, "ink_beside_%s_advects", name);
    if (good) report_add(report, (race.ratio - 1) * report_value(report, figure), "%s_added_advects", name);
    stop_drawing(&trial);
    world_destroy(trial.world);
    return good;
}

bool bench_particles(Report *report, Error *error)
{
    static const char *const keys[] = {"particles.count=100000", "particles.lifetime=4", "particles.mass=0.03",
                                       "particles.variety=0.5",  "particles.by=speed",   "particles.streak=0.03"};
    Display display;
    if (!display_open_unseen(&display, error)) return false;
    PresetTrial plain;
    const bool good = start_trial(&plain, report, "ink", (Overrides){0}, error) && start_drawing(&plain, error) &&
                      time_cloud(report, &plain, "sprites", (Overrides){keys, COUNT_OF(keys) - 1}, error) &&
                      time_cloud(report, &plain, "streaks", (Overrides){keys, COUNT_OF(keys)}, error);
    stop_drawing(&plain);
    world_destroy(plain.world);
    display_close(&display);
    return good;
}

bool bench_scaling(Report *report, Error *error)
{
    static const char *const ten_times[] = {"domain.cells=810", "smoke.dye_cells=4050"};
    PresetTrial small = {0}, large = {0};
    Race race;
    const bool good = start_trial(&small, report, "ink", (Overrides){0}, error) &&
                      start_trial(&large, report, "ink", (Overrides){ten_times, 2}, error) &&
                      race_run((Runner){run_frame, &large}, (Runner){run_frame, &small}, &race, error);
    if (good) report_add(report, race.seconds * 1e3, "ink_ten_times_cells_step_ms");
    if (good) report_add(report, race.ratio, "ink_ten_times_cells_time_ratio");
    world_destroy(small.world);
    world_destroy(large.world);
    return good;
}

static bool draw_frame(void *context, Error *error)
{
    PresetTrial *trial = context;
    return renderer_update(trial->renderer, trial->picture.width, trial->picture.height, error) &&
           renderer_capture(trial->renderer, &trial->picture, false, error);
}

/* The tank with rows of six balls in it, which together cover the same area whatever their number. */
static bool start_balls(Report *report, PresetTrial *trial, int count, Error *error)
{
    char texts[MOST_BALLS][64];
    const char *settings[MOST_BALLS];
    const int rows = count / 6;
    for (int i = 0; i < count; i++) {
        const int row = i / 6;
        snprintf(texts[i], sizeof texts[i], "obstacle.ball%d.sphere=%g 0.6 %g %g", i, 0.6 + 0.95 * (i % 6),
                 3.9 * (row + 0.5) / rows, 0.45 / sqrt(rows));
        settings[i] = texts[i];
    }
    return start_trial(trial, report, "tank", (Overrides){settings, count}, error) && start_drawing(trial, error);
}

/* Six are traced one by one, and the others as one distance field. */
bool bench_obstacles(Report *report, Error *error)
{
    static const int counts[] = {6, 12, MOST_BALLS};
    Display display;
    if (!display_open_unseen(&display, error)) return false;
    PresetTrial trials[COUNT_OF(counts)] = {0};
    bool good = true;
    for (int i = 0; good && i < COUNT_OF(counts); i++) good = start_balls(report, &trials[i], counts[i], error);
    for (int i = 1; good && i < COUNT_OF(counts); i++) {
        Race race;
        good = race_run((Runner){draw_frame, &trials[i]}, (Runner){draw_frame, &trials[i - 1]}, &race, error);
        if (good) report_add(report, race.ratio, "obstacles_%d_to_%d_drawing_time_ratio", counts[i], counts[i - 1]);
    }
    for (int i = 0; i < COUNT_OF(counts); i++) {
        stop_drawing(&trials[i]);
        world_destroy(trials[i].world);
    }
    display_close(&display);
    return good;
}

/* A scene that is timed with and without its spray. Ripples stay, and have a stage of their own. */
typedef struct {
    const char *name, *preset;
    const char *settings[3];
    int click_interval; /* frames; 0 for no clicks */
} SplashCase;

/* The two take turns frame by frame, so that a splash is timed from its start to its end. */
static bool time_in_turns(PresetTrial trials[2], int click_interval, double seconds[2], Error *error)
{
    for (int frame = 0; frame < SPLASH_FRAMES; frame++)
        for (int i = 0; i < 2; i++) {
            const float x = 0.35F + 0.1F * (float)(frame % 4);
            if (click_interval && frame % click_interval == 0)
                world_stroke(trials[i].world, (Stroke){.to = {x, 0.45F}, .tool = TOOL_DROP});
            const double start = clock_seconds();
            if (!run_frames(&trials[i], 1, error)) return false;
            seconds[i] += (clock_seconds() - start) / SPLASH_FRAMES;
        }
    return true;
}

static bool time_splash(Report *report, const SplashCase *scene, Error *error)
{
    static const char *const plain[] = {"spray.thin_water=off", "spray.drops=0", "spray.foam=0"};
    const char *settings[COUNT_OF(scene->settings) + COUNT_OF(plain)];
    int count = 0;
    for (; count < COUNT_OF(scene->settings) && scene->settings[count]; count++)
        settings[count] = scene->settings[count];
    memcpy(settings + count, plain, sizeof plain);
    PresetTrial trials[2] = {0};
    bool good = true;
    for (int i = 0; good && i < 2; i++)
        good =
            start_trial(&trials[i], report, scene->preset, (Overrides){settings, count + i * COUNT_OF(plain)}, error) &&
            start_drawing(&trials[i], error);
    double seconds[2] = {0};
    Field particles = {0};
    good = good && time_in_turns(trials, scene->click_interval, seconds, error) &&
           world_particle_field(trials[0].world, INT32_MAX, &particles, error);
    if (good) {
        const double advect = report_value(report, "advect_720p_ms") / 1e3;
        report_add(report, particles.cells[0], "%s_particles", scene->name);
        report_add(report, seconds[1] / advect, "%s_plain_frame_advects", scene->name);
        report_add(report, (seconds[0] - seconds[1]) / advect, "%s_added_advects", scene->name);
        good = time_stages(report, &trials[0], scene->name, error);
    }
    free(particles.values);
    for (int i = 0; i < 2; i++) {
        stop_drawing(&trials[i]);
        world_destroy(trials[i].world);
    }
    return good;
}

bool bench_splash(Report *report, Error *error)
{
    static const SplashCase cases[] = {
        {"clicked_tank", "tank", {NULL}, 61},
        {"calm_tank", "tank", {"fill.drop.sphere=3 0.6 2 0.1", "fill.drop.velocity=0 0 0", "idle.brushes=0"}, 0},
        {"surf", "wave", {NULL}, 0}};
    Display display;
    if (!display_open_unseen(&display, error)) return false;
    bool good = true;
    for (int i = 0; good && i < COUNT_OF(cases); i++) good = time_splash(report, &cases[i], error);
    display_close(&display);
    return good;
}
