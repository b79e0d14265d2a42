/* The level that adaptive quality settles on for each 2D preset, given a frame budget of BUDGET_ADVECTS advects. */
#include <stdio.h>
#include <stdlib.h>

#include "app/bench/benchmarks.h"
#include "app/bench/yardsticks.h"
#include "app/runtime/presenter.h"
#include "core/base/clock.h"
#include "core/base/file.h"
#include "core/base/median.h"
#include "core/scene/presets.h"
#include "render/screen/display.h"

enum { FRAMES = 210, JUDGED_FRAMES = 60, FRAMES_IN_SECOND = 30, BUDGET_ADVECTS = 18, WIDTH = 1280, HEIGHT = 720 };

typedef struct {
    Show show;
    Presenter presenter;
    Picture picture;
    Advect advect;
} QualityTrial;

static bool time_frame(QualityTrial *trial, int frame, double *seconds, double *advects, Error *error)
{
    double speed;
    const double start = clock_seconds();
    if (!show_run_to(&trial->show, (frame + 1.0) / FRAMES_IN_SECOND, &speed, error) ||
        !presenter_update(&trial->presenter, WIDTH, HEIGHT, error) ||
        !presenter_capture(&trial->presenter, &trial->picture, false, error))
        return false;
    *seconds = clock_seconds() - start;
    /* The first advect only warms the caches. */
    if (!advect_run(&trial->advect, error)) return false;
    const double warm = clock_seconds();
    if (!advect_run(&trial->advect, error)) return false;
    *advects = *seconds / (clock_seconds() - warm);
    return true;
}

static bool play(Report *report, QualityTrial *trial, const char *preset, Error *error)
{
    double costs[FRAMES];
    int changes = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
        double seconds;
        const int level = trial->show.adaptive.level;
        if (!time_frame(trial, frame, &seconds, &costs[frame], error) ||
            !show_adapt_quality(&trial->show, costs[frame] / BUDGET_ADVECTS, seconds, error))
            return false;
        changes += trial->show.adaptive.level != level;
    }
    report_add(report, median_of(costs + FRAMES - JUDGED_FRAMES, JUDGED_FRAMES), "auto_%s_frame_advects", preset);
    report_add(report, world_scene(trial->show.world)->domain.cells, "auto_%s_cells", preset);
    report_add(report, trial->show.adaptive.level, "auto_%s_rung", preset);
    report_add(report, changes, "auto_%s_changes", preset);
    return true;
}

/* A preset that is made for a camera gets the reference data's video of people, if that is at hand. */
static bool try_preset(Report *report, QualityTrial *trial, const char *preset, Error *error)
{
    char video[PATH_SIZE];
    snprintf(video, sizeof video, "%s/video/people.mp4", bench_data_folder());
    const Options options = {.command = COMMAND_BENCH, .operands = {preset}, .device = report->device};
    Show *show = &trial->show;
    bool good = show_load(show, &options, error);
    if (good && show->first_scene->dimensions == 2) {
        if (show->first_scene->camera.use && file_exists(video))
            snprintf(show->camera_source, sizeof show->camera_source, "%s", video);
        presenter_open(&trial->presenter, show);
        good = show_build(show, error) && play(report, trial, preset, error);
        good = presenter_close(&trial->presenter, good, error);
    }
    return show_close(show, good, error);
}

bool bench_quality(Report *report, Error *error)
{
    if (report->variant && preset_find(report->variant) < 0)
        return REFUSE(error, "there is no preset \"%s\"; `undine scenes` lists them", report->variant);
    Display display;
    if (!display_open_unseen(&display, error)) return false;
    QualityTrial trial = {.picture = {WIDTH, HEIGHT, NULL}, .advect = advect_open(report->compute)};
    bool good = (trial.picture.rgba = malloc(picture_bytes(&trial.picture))) || OUT_OF_MEMORY(error);
    Preset preset;
    for (int i = 0; good && preset_at(i, &preset); i++)
        if (!report->variant || preset_find(report->variant) == i)
            good = try_preset(report, &trial, preset.name, error);
    free(trial.picture.rgba);
    advect_close(&trial.advect);
    display_close(&display);
    return good;
}
