#include "app/runtime/show.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "app/runtime/open_device.h"
#include "app/runtime/paths.h"
#include "app/runtime/scene_file.h"
#include "app/runtime/show_check.h"
#include "app/runtime/show_slow_motion.h"
#include "core/base/numbers.h"
#include "io/devices/choice.h"
#include "io/system/interrupt.h"

enum { CAMERA_TIMEOUT_TENTHS = 50 };

static bool load_replay(Show *show, Error *error)
{
    Event first;
    show->replay = input_reader_open(show->options->replay, options_overrides(show->options), error);
    if (!show->replay || !input_reader_next(show->replay, &first, error)) return false;
    show->quality = first.quality;
    show->screen_aspect = first.aspect;
    return (show->first_scene = scene_clone(first.scene, error)) != NULL;
}

bool show_load(Show *show, const Options *options, Error *error)
{
    *show = (Show){.options = options,
                   .device = options->device,
                   .quality_mode = (QualityMode)options->quality,
                   .quality = quality_at(RUNG_MEDIUM),
                   .adaptive = adaptive_quality_begin(RUNG_MEDIUM)};
    snprintf(show->camera_source, sizeof show->camera_source, "%s", options->camera ? options->camera : "");
    if (!performance_begin(&show->performance, options, error)) return false;
    if (options->replay)
        load_replay(show, error);
    else
        show->first_scene = scene_file_load(options_scene(options), options_overrides(options), error);
    if (show->first_scene) show->first_scene->communicator = options->communicator;
    return show->first_scene && paths_check(options, show->first_scene, error) &&
           show_check_files(show->first_scene, error);
}

static bool open_compute(Show *show, Error *error)
{
    const Options *options = show->options;
    show->compute = open_device(
        (DeviceRequest){options->device, show->is_drawn, options->communicator, show->while_compiling}, error);
    if (show->compute) show->device = show->compute->device.number;
    return show->compute != NULL;
}

bool show_build(Show *show, Error *error)
{
    show->quality = show_quality_for(show, show->first_scene, show->quality);
    if ((show->options->sound && !(show->sound = sound_open(show->options->sound, error))) ||
        !open_compute(show, error) || !show_update_camera(show, show->first_scene, error) ||
        !show_start_finder(show, error) || !(show->handle = show_create_first_world(show, error)))
        return false;
    show->world = show->handle->world;
    show_prepare_for_drawing(show);
    return true;
}

bool show_check_camera(Show *show, Error *error)
{
    if (!show->camera && show->first_scene->camera.use && !show->options->replay && !show->options->camera)
        fputs("undine: this scene is made for a camera, and none was given; see --camera\n", stderr);
    if (show->sound && !sound_is_file(show->sound))
        return REFUSE(error, "only a window listens live; give --sound a file");
    if (!show->camera || camera_is_file(show->camera)) return true;
    for (int tenth = 0; tenth < CAMERA_TIMEOUT_TENTHS; tenth++) {
        if (!camera_error(show->camera, error)) return true;
        usleep(100000);
    }
    error->status = STATUS_BAD_INPUT;
    return false;
}

bool show_begin(Show *show, Error *error)
{
    const char *path = show->options->save_input;
    const bool camera_lags = !show->replay || input_reader_version(show->replay) >= FIRST_LAGGING_VERSION;
    if (path && !(show->saving = input_writer_open(path, camera_lags, error))) return false;
    if (show->saving) choice_forbid_restart(); /* a performance cannot be made again */
    /* MPI ranks would get a signal in different steps, and their launcher does not wait for a checkpoint. */
    if (!show->options->communicator) interrupt_catch();
    return show_save_event(
               show, (Event){.kind = EVENT_SCENE, .scene = world_written_scene(show->world), .quality = show->quality},
               error) &&
           show_replay_due(show, false, error);
}

bool show_close(Show *show, bool good, Error *error)
{
    Error later;
    const Event end = {.kind = EVENT_END, .interval = show->seconds - show->lead};
    good = show_save_event(show, end, good ? error : &later) && good;
    if (show->saving) good = input_writer_close(show->saving, good, error);
    input_reader_close(show->replay);
    finder_thread_close(show->finder);
    camera_close(show->camera);
    sound_close(show->sound);
    undine_world_destroy(&show->fade.handle);
    undine_world_destroy(&show->handle);
    show->before_world_ends = (Callback){0};
    show_drop_standby(show);
    performance_free(&show->performance);
    free(show->first_scene);
    compute_close(show->standby.compute);
    compute_close(show->compute);
    return good;
}

static double shown_step_seconds(const Show *show)
{
    return undine_world_time_step(show->handle) / world_scene(show->world)->domain.time_scale;
}

bool show_step(Show *show, Error *error)
{
    if (!show_replay_due(show, true, error) || !show_apply_hands(show, error) ||
        !CALL(error, undine_world_queue_step, show->handle))
        return false;
    show->steps++;
    show->simulated_seconds += undine_world_time_step(show->handle);
    const double second_before = floor(show->seconds);
    show->last_step_seconds = shown_step_seconds(show);
    show->seconds += show->last_step_seconds;
    show->lead = show_has_inbetweens(show) ? show->last_step_seconds : 0;
    if (show->fade.world) show_step_fade(show);
    /* The time is saved each second, so that a performance that is killed keeps its length even if nobody stirred. */
    if (floor(show->seconds) > second_before &&
        !show_save_event(show, (Event){.kind = EVENT_TIME, .interval = show->seconds}, error))
        return false;
    return show_replay_due(show, false, error);
}

/* A frame falls on the nearest step, or in slow motion within the first step that reaches it. */
static bool is_short_of(const Show *show, double seconds, double margin)
{
    return show->seconds + (show_is_slow(show) ? margin : 0.5 - margin) * shown_step_seconds(show) < seconds;
}

bool show_run_to(Show *show, double seconds, double *max_speed, Error *error)
{
    /* The margin, a share of one step, keeps rounding in the sum of times from deciding which step a frame falls on. */
    const double margin = 1e-4;
    while (is_short_of(show, seconds, margin) && !interrupted()) {
        const double camera_seconds = show->seconds + margin * shown_step_seconds(show);
        performance_advance(&show->performance, show->seconds);
        if (!show_poll_inputs(show, camera_seconds, true, error) || !show_follow_tempo(show, error) ||
            !show_step(show, error) || (!show->replay && !CALL(error, undine_world_check_memory, show->handle)))
            return false;
    }
    const double lead = show->seconds - seconds;
    show_set_lead(show, lead > margin * show->last_step_seconds ? lead : 0);
    if (max_speed) return show_check_now(show, max_speed, error);
    show_begin_check(show);
    return true;
}

int64_t show_frame_count(const Show *show)
{
    const Options *options = show->options;
    return llround((isnan(options->seconds) ? input_reader_seconds(show->replay) : options->seconds) * options->fps);
}
