#include "app/runtime/show.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "app/runtime/paths.h"
#include "core/base/numbers.h"
#include "io/system/interrupt.h"
#include "io/system/log.h"
#include "io/video/image.h"
#include "sim/world/recording.h"

enum { CAMERA_PATIENCE_TENTHS = 50, MOST_FADING_STEPS = 12 };

bool show_check_files(const Scene *scene, Error *error)
{
    for (const Layer *layer = scene->layers; layer < scene->layers + scene->layer_count; layer++) {
        Picture picture = {0};
        if (layer->picture[0] && !image_read(layer->picture, &picture, error)) return false;
        free(picture.rgba);
    }
    for (int i = 0; i < scene->control_count; i++) {
        Scene *run = scene->controls[i].run[0] ? recording_load(scene, &scene->controls[i], error) : NULL;
        if (scene->controls[i].run[0] && !run) return false;
        free(run);
    }
    Text warnings = {0};
    const bool good = shapes_check(scene, image_read, &warnings, error);
    for (char *rest = warnings.chars, *line; (line = strsep(&rest, "\n")) && *line;) log_note("%s", line);
    free(warnings.chars);
    return good;
}

typedef struct {
    Show *show;
    const Scene *scene;
    Quality quality;
    undine_world *world;
    Error *error;
} WarmUp;

static void warm_up(void *context)
{
    WarmUp *job = context;
    undine_scene scene = {.resolved = job->scene, .reader = image_read, .quality = job->quality};
    if (!CALL(job->error, undine_world_open, &job->world, &scene, device_handle(job->show->compute)) ||
        !CALL(job->error, undine_world_prepare, job->world, job->show->camera || job->scene->camera.use))
        undine_world_destroy(&job->world);
}

/* Kernels are compiled when first run. A rehearsal keeps that out of the first frame and the solver's time. */
static undine_world *warmed_up_world(Show *show, const Scene *scene, Quality quality, Error *error)
{
    WarmUp job = {show, scene, quality, NULL, error};
    run_patiently((Task){warm_up, &job}, show->compute, show->while_compiling);
    const char *warning = undine_world_warning(job.world);
    if (warning) log_note("%s", warning);
    return job.world;
}

static bool load_replay(Show *show, Error *error)
{
    Event first;
    show->replay = input_reader_open(show->options->replay, options_overrides(show->options), error);
    if (!show->replay || !input_reader_next(show->replay, &first, error)) return false;
    show->first_quality = first.quality;
    return (show->first_scene = scene_clone(first.scene, error)) != NULL;
}

bool show_load(Show *show, const Options *options, Error *error)
{
    *show = (Show){.options = options,
                   .device = options->device,
                   .quality_wish = (QualityWish)options->quality,
                   .first_quality = quality_at(RUNG_MEDIUM),
                   .governor = governor_begin(RUNG_MEDIUM)};
    snprintf(show->camera_source, sizeof show->camera_source, "%s", options->camera ? options->camera : "");
    if (options->replay)
        load_replay(show, error);
    else
        show->first_scene = scene_load(options_scene(options), options_overrides(options), error);
    if (show->first_scene) show->first_scene->communicator = options->communicator;
    return show->first_scene && paths_check(options, show->first_scene, error) &&
           show_check_files(show->first_scene, error);
}

bool show_build(Show *show, Error *error)
{
    return (!show->options->sound || (show->sound = sound_open(show->options->sound, error))) &&
           show_fit_camera(show, show->first_scene, error) && show_start_finder(show, error) &&
           (show->compute = compute_open(show->options->device, 0, error)) &&
           (show->handle = warmed_up_world(show, show->first_scene,
                                           show_quality_for(show, show->first_scene, show->first_quality), error)) &&
           (show->world = show->handle->world);
}

bool show_check_camera(Show *show, Error *error)
{
    if (!show->camera && show->first_scene->camera.use && !show->options->replay && !show->options->camera)
        fputs("undine: this scene is made for a camera, and none was given; see --camera\n", stderr);
    if (show->sound && !sound_is_file(show->sound))
        return REFUSE(error, "only a window listens live; give --sound a file");
    if (!show->camera || camera_is_file(show->camera)) return true;
    for (int tenth = 0; tenth < CAMERA_PATIENCE_TENTHS; tenth++) {
        if (!camera_trouble(show->camera, error)) return true;
        usleep(100000);
    }
    error->status = STATUS_BAD_INPUT;
    return false;
}

bool show_begin(Show *show, Error *error)
{
    const char *path = show->options->save_input;
    if (path && !(show->saving = input_writer_open(path, error))) return false;
    /* Ranks would hear a signal in different steps, and their launcher does not wait for a checkpoint. */
    if (!show->options->communicator) interrupt_catch();
    return show_save(show, (Event){.kind = EVENT_SCENE, .scene = show->world->written, .quality = show->world->quality},
                     error) &&
           show_replay_due(show, false, error);
}

static void announce_end(Show *show, const World *world)
{
    show->ending = world;
    if (show->before_world_ends.run) show->before_world_ends.run(show->before_world_ends.context);
}

static void end_fade(Show *show)
{
    if (show->fade.world) announce_end(show, show->fade.world);
    undine_world_destroy(&show->fade.handle);
    show->fade = (Fade){0};
}

bool show_close(Show *show, bool good, Error *error)
{
    Error later;
    good = show_save(show, (Event){.kind = EVENT_END, .interval = show->seconds}, good ? error : &later) && good;
    if (show->saving) good = input_writer_close(show->saving, good ? error : &later) && good;
    input_reader_close(show->replay);
    finder_thread_close(show->finder);
    camera_close(show->camera);
    sound_close(show->sound);
    undine_world_destroy(&show->fade.handle);
    undine_world_destroy(&show->handle);
    free(show->first_scene);
    compute_close(show->compute);
    return good;
}

static bool change_scene(Show *show, const Event *event, Error *error)
{
    /* A replay's pictures were checked when it was played, and are again as the world is made. */
    undine_world *world =
        (show->replay || show_check_files(event->scene, error)) && show_fit_camera(show, event->scene, error)
            ? warmed_up_world(show, event->scene, event->quality, error)
            : NULL;
    if (!world) return false;
    /* Backwards, since each MIDI channel also speaks for channel 0. */
    for (int signal = SIGNALS - 1; signal >= 0; signal--)
        if (show->world->signals.is_heard[signal])
            undine_world_signal(world, signal, show->world->signals.values[signal], NULL);
    end_fade(show);
    show->fade = (Fade){show->handle, show->world, show->seconds, event->interval, 0};
    if (!show->is_drawn || event->interval == 0) end_fade(show);
    show->handle = world;
    show->world = world->world;
    show->scenes++;
    show->governor = governor_begin(show->governor.rung);
    return true;
}

static bool change_quality(Show *show, Quality quality, Error *error)
{
    if (scene_has_liquid(show->world->scene) || show->world->scene->dimensions == 3) announce_end(show, show->world);
    if (!CALL(error, undine_world_refine, show->handle, quality.cells, quality.dye_cells, quality.particles))
        return false;
    show->world->quality.pixels = quality.pixels;
    return true;
}

static bool show_picture(Show *show, undine_picture_kind kind, const Event *event, Error *error)
{
    const Picture *picture = &event->picture;
    return CALL(error, undine_world_show, show->handle, kind, picture->rgba, picture->width, picture->height,
                event->interval);
}

static bool use_tool(Show *show, Stroke stroke, Error *error)
{
    return CALL(error, undine_world_use_tool, show->handle, (undine_tool)stroke.tool, stroke.from, stroke.to,
                stroke.seconds, stroke.shade, stroke.ink);
}

bool show_apply(Show *show, Event event, Error *error)
{
    bool good = true;
    if (event.kind == EVENT_SCENE || event.kind == EVENT_QUALITY)
        event.quality =
            show_quality_for(show, event.kind == EVENT_SCENE ? event.scene : show->world->written, event.quality);
    switch (event.kind) {
    case EVENT_SCENE: good = change_scene(show, &event, error); break;
    case EVENT_STROKE: good = use_tool(show, event.stroke, error); break;
    case EVENT_PICTURE: good = show_picture(show, UNDINE_CAMERA, &event, error); break;
    case EVENT_MASKED: good = show_picture(show, UNDINE_MASKED_CAMERA, &event, error); break;
    case EVENT_SET: good = CALL(error, undine_world_set, show->handle, event.assignment); break;
    case EVENT_RESET: good = CALL(error, undine_world_reset, show->handle); break;
    case EVENT_QUALITY: good = change_quality(show, event.quality, error); break;
    case EVENT_SIGNAL:
        good = CALL(error, undine_world_signal, show->handle, event.signal, clamp(event.level, 0, 1));
        break;
    case EVENT_SCREEN: good = CALL(error, undine_world_set_screen, show->handle, event.aspect); break;
    case EVENT_FAR_PICTURE: good = show_picture(show, UNDINE_FAR_CAMERA, &event, error); break;
    case EVENT_PUSH: good = show_picture(show, UNDINE_MOTION, &event, error); break;
    case EVENT_WALLS: good = show_picture(show, UNDINE_WALLS, &event, error); break;
    default: break;
    }
    return good && show_save(show, event, error);
}

bool show_change_scene(Show *show, const Scene *scene, double fade_seconds, Error *error)
{
    const Quality quality = quality_at(show->governor.rung);
    return show_apply(show, (Event){.kind = EVENT_SCENE, .scene = scene, .quality = quality, .interval = fade_seconds},
                      error);
}

double show_fade_share(const Show *show)
{
    if (!show->fade.world) return 0;
    const double left = clamp(1 - (show->seconds - show->fade.start) / show->fade.seconds, 0, 1);
    return left * left * (3 - 2 * left);
}

static bool listen_to_sound(Show *show, double seconds, Error *error)
{
    float levels[SOUND_SIGNALS];
    const Signals *known = &show->world->signals;
    if (!show->sound || !sound_hear(show->sound, seconds, levels)) return true;
    for (int signal = 0; signal < SOUND_SIGNALS; signal++)
        if ((!known->is_heard[signal] || levels[signal] != known->values[signal]) &&
            !show_apply(show, (Event){.kind = EVENT_SIGNAL, .signal = signal, .level = levels[signal]}, error))
            return false;
    return true;
}

bool show_look(Show *show, double camera_seconds, bool wait, Error *error)
{
    return listen_to_sound(show, camera_seconds, error) && show_see(show, camera_seconds, wait, error);
}

static double shown_step_seconds(const Show *show)
{
    return undine_world_time_step(show->handle) / show->world->scene->domain.time_scale;
}

/* A fading world that cannot keep up, or fails, is only seen for a moment longer. */
static void step_fade(Show *show)
{
    Fade *fade = &show->fade;
    for (int steps = 0; steps < MOST_FADING_STEPS && fade->played < show->seconds - fade->start; steps++) {
        undine_world_queue_step(fade->handle, NULL);
        fade->played += undine_world_time_step(fade->handle) / fade->world->scene->domain.time_scale;
    }
    if (show_fade_share(show) == 0) end_fade(show);
}

static void report_sea(Show *show)
{
    double is_limited;
    if (show->knows_sea_is_limited || undine_world_measure(show->handle, "sea_limited", &is_limited, NULL) ||
        is_limited == 0)
        return;
    show->knows_sea_is_limited = true;
    log_note(
        "the sea's flow was too fast or its waves too high for shallow water, and is limited; a deeper sea bears more");
}

bool show_step(Show *show, Error *error)
{
    if (!show_replay_due(show, true, error) || !show_use_hands(show, error) ||
        !CALL(error, undine_world_queue_step, show->handle))
        return false;
    show->steps++;
    show->simulated_seconds += undine_world_time_step(show->handle);
    const double second_before = floor(show->seconds);
    show->seconds += shown_step_seconds(show);
    if (show->fade.world) step_fade(show);
    if (floor(show->seconds) > second_before) report_sea(show);
    /* A performance that is killed then keeps its length, even if nobody stirred. */
    if (floor(show->seconds) > second_before &&
        !show_save(show, (Event){.kind = EVENT_TIME, .interval = show->seconds}, error))
        return false;
    return show_replay_due(show, false, error);
}

bool show_run_to(Show *show, double seconds, double *max_speed, Error *error)
{
    /* The margin settles ties, and frames that fall on a step, the same way whatever the sum's rounding. */
    const double margin = 1e-4;
    while (show->seconds + (0.5 - margin) * shown_step_seconds(show) < seconds && !interrupted()) {
        const double camera_seconds = show->seconds + margin * shown_step_seconds(show);
        if (!show_look(show, camera_seconds, true, error) || !show_step(show, error) ||
            (!show->replay && !CALL(error, undine_world_check_memory, show->handle)))
            return false;
    }
    report_sea(show);
    /* A window that met NaN reset the fluid a little later, and its replay does the same. */
    return (CALL(error, undine_world_wait, show->handle) ||
            (show->replay && input_reader_resets_later(show->replay))) &&
           CALL(error, undine_world_measure, show->handle, "max_speed", max_speed);
}

int64_t show_frame_count(const Show *show)
{
    const Options *options = show->options;
    return llround((isnan(options->seconds) ? input_reader_seconds(show->replay) : options->seconds) * options->fps);
}
