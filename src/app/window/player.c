#include "app/window/player.h"

#include "app/panel/strip_parts.h"
#include "app/runtime/show_check.h"
#include "app/runtime/show_slow_motion.h"
#include "app/window/help.h"
#include "app/window/player_draw.h"
#include "app/window/player_events.h"
#include "core/base/clock.h"
#include "core/base/numbers.h"
#include "core/scene/presets.h"
#include "io/system/interrupt.h"
#include "io/system/log.h"
#include "render/interop/interop.h"

static const double longest_compiling =
    600; /* s; a longer compile no longer pings the watchdog, and so counts as a hang */
static const double closed_frame_seconds = 0.1;
static const double longest_interval = 1; /* s from step to step; more is a pause */

static bool is_paused(const Player *player)
{
    return player->show.performance.is_paused;
}

static void draw_compile_progress(void *context, const char *progress)
{
    Player *player = context;
    if (clock_seconds() < player->last_frame + longest_compiling) supervisor_ping_watchdog(&player->supervisor);
    SDL_PumpEvents();
    /* Somebody who only plays should learn why the window stands still, and an audience should not. */
    const Options *options = &player->options;
    const bool has_audience = options->osc || options->midi || options->playlist || player->show.dimming > 0;
    if (!options->kiosk && !(has_audience && player->screen.has_picture)) screen_show_black(&player->screen, progress);
}

static void greet(Player *player)
{
    const Options *options = &player->options;
    const Scene *scene = world_scene(player->show.world);
    if (options->kiosk) log_note("the show has begun; Ctrl+Alt+Shift+Q ends it");
    if (!options->replay && !options->fullscreen && !options->kiosk)
        notices_show(&player->notices, "%s Tab opens the panel, and H shows the keys.", help_greeting(scene));
}

/* Does all that can be refused before a window opens. */
static bool prepare(Player *player, int size[2], Error *error)
{
    Options *options = &player->options;
    if (!strip_parts_parse(options, &(StripParts){0}, error) || !supervisor_open(&player->supervisor, options, error))
        return false;
    if (options->playlist) options->operands[0] = player->supervisor.playlist.entries[0].scene;
    if (!screen_configure(&player->screen, options, error) || !show_load(&player->show, options, error) ||
        !source_begin(&player->source, &player->show, error))
        return false;
    options_picture_size(options, player->show.first_scene, size);
    RecorderSettings recording = live_recording_settings(options, options->record);
    recording.width = size[0];
    recording.height = size[1];
    return (!options->record || recorder_check(&recording, error)) &&
           (player->remote = remote_open(options, &player->source, &player->supervisor, &player->pointers, error));
}

/* The offscreen driver shows nothing, so what it can hold says nothing of a real window. */
static void describe_window(Player *player)
{
    Show *show = &player->show;
    player->swap_chain = swap_chain_of(&player->screen);
    player->meter.is_software = player->screen.is_software;
    screen_picture_size(&player->screen, &show->picture_size[0], &show->picture_size[1]);
    if (strcmp(SDL_GetCurrentVideoDriver(), "offscreen") != 0) show->remembers = (const char *)glGetString(GL_RENDERER);
}

bool player_open(Player *player, const Options *options, Error *error)
{
    *player = (Player){.options = *options, .needs_drawing = true, .last_frame = clock_seconds()};
    Show *show = &player->show;
    int size[2];
    if (!prepare(player, size, error) || !screen_open(&player->screen, size[0], size[1], error)) return false;
    describe_window(player);
    presenter_open(&player->presenter, show);
    player->recording =
        (LiveRecording){&player->options, &player->presenter, &player->screen, &player->notices, .end = NAN};
    show->while_compiling = (ProgressListener){draw_compile_progress, player};
    const PanelHost host = {&player->source, &player->supervisor, &player->presenter, player->screen.display.window};
    screen_picture_size(&player->screen, &size[0], &size[1]);
    show_set_screen(show, size[0], size[1]);
    if (!show_build(show, error) || !(player->panel = panel_open(host, error))) return false;
    interrupt_catch();
    /* The first picture compiles the shaders, before any clock starts. */
    if (!player_prepare_picture(player, error) || !player_show_picture(player, false, error) ||
        (options->record && !live_recording_start(&player->recording, options->record, error)) ||
        !show_begin(show, error))
        return false;
    player->start = player->last_frame = player->last_stepped = player->recording.start = clock_seconds();
    player->recording.end = player->start + options->seconds;
    greet(player);
    return true;
}

bool player_close(Player *player, bool good, Error *error)
{
    if (player->screen.display.context) {
        if (good)
            live_recording_stop(&player->recording);
        else
            live_recording_abandon(&player->recording, error);
        good = presenter_close(&player->presenter, good, error);
        panel_destroy(player->panel);
        work_meter_release(&player->meter);
    }
    if (!good) show_forget_quality(&player->show);
    remote_close(player->remote);
    source_end(&player->source);
    good = show_close(&player->show, good, error);
    screen_close(&player->screen);
    supervisor_free(&player->supervisor);
    const Error *failure = &player->notices.first_failure;
    if (good && failure->status) *error = *failure;
    return good && !failure->status;
}

static void watch_file(Player *player, double now)
{
    const SceneSource *source = &player->source;
    if (!source_watch(&player->source, now)) return;
    if (source->fault.status)
        log_note("%s", source->fault.message);
    else
        notices_show(&player->notices, "Read %s again.", source->path);
    player->needs_drawing = true;
}

/* A failure that left the device sound, such as a full disk under the saved input, does not end the play. */
static bool recover(Player *player, Error *error)
{
    if (!compute_check(player->show.compute, error)) return false;
    notices_report_failure(&player->notices, error);
    return true;
}

static bool apply_view_controls(Player *player, Error *error)
{
    Show *show = &player->show;
    char changes[MAX_VIEW_CHANGES][VIEW_CHANGE_SIZE];
    const int count =
        view_controls_take_changes(&player->controls, world_scene(show->world), world_time(show->world), changes);
    for (int i = 0; i < count && !show->replay; i++) {
        player->needs_drawing = true;
        if (!show_apply(show, (Event){.kind = EVENT_SET, .assignment = changes[i]}, error) && !recover(player, error))
            return false;
    }
    return true;
}

static void announce_scene(Player *player)
{
    Preset preset;
    if (preset_at(player->source.preset, &preset))
        notices_show(&player->notices, "%s: %s", preset.name, preset.summary);
}

/* The cues of this frame have run. `events` is `Show.events` before them. */
static bool perform(Player *player, int64_t events, double elapsed, Error *error)
{
    Show *show = &player->show;
    Error *refusal = &player->remote->cue_refusal;
    if (refusal->status && player->has_key_cue) notices_show(&player->notices, "%s", refusal->message);
    refusal->status = STATUS_OK;
    if (player->has_key_cue && show->scenes != player->announced_scenes) announce_scene(player);
    player->announced_scenes = show->scenes;
    player->has_key_cue &= cue_queue_first(&show->performance.cues) != NULL;
    if (!show_perform(show, elapsed, error) && !recover(player, error)) return false;
    /* In a pause nothing else would bring a change to the screen. */
    player->needs_drawing |= player->showed_pause != is_paused(player) || (is_paused(player) && show->events != events);
    return true;
}

/* Applies the strokes that the pointers and the network make in step number `step` of this frame's `steps`. */
static bool apply_strokes(Player *player, int step, int steps, Error *error)
{
    Show *show = &player->show;
    Stroke strokes[MAX_POINTER_STROKES + MAX_REMOTE_STROKES];
    const double time_step = world_time_step(show->world);
    int count =
        show->replay ? 0 : pointers_strokes(&player->pointers, step, steps, time_step, strokes, MAX_POINTER_STROKES);
    count += remote_strokes(player->remote, strokes + count);
    for (int i = 0; i < count; i++) {
        peers_queue_stroke(&player->remote->peers, strokes[i]);
        if (!show_apply(show, (Event){.kind = EVENT_STROKE, .stroke = strokes[i]}, error) && !recover(player, error))
            return false;
    }
    return true;
}

static bool take_steps(Player *player, int steps, Error *error)
{
    Show *show = &player->show;
    const bool was_replaying = show->replay != NULL;
    work_meter_enter(&player->meter, show->compute, PHASE_COMPUTE);
    if (!(show_poll_inputs(show, player->played_seconds, false, error) && show_follow_tempo(show, error)) &&
        !recover(player, error))
        return false;
    work_meter_enter(&player->meter, show->compute, PHASE_STEPS);
    player->has_undrawn_steps = true;
    for (int step = 0; step < steps; step++)
        if (!apply_strokes(player, step, steps, error) || (!show_step(show, error) && !recover(player, error)))
            return false;
    if (was_replaying && !show->replay) notices_show(&player->notices, "The replay has ended. Now it is your turn.");

    if (!world_within_budget(show->world, error) && !show_lower_ceiling(show))
        notices_show(&player->notices, "%s", error->message);

    if (show_check_late(show, error)) return true;
    if (!compute_check(show->compute, error)) return false;
    log_note("%s. It starts again.", error->message);
    notices_show(&player->notices, "The fluid stopped being finite (NaN), and starts again.");
    return show_apply(show, (Event){.kind = EVENT_RESET}, error) || recover(player, error);
}

/* Outside the opening hours nothing is simulated, and the recording waits. */
static void play_closed_frame(Player *player, double elapsed)
{
    pointers_end_frame(&player->pointers, 0, player->last_frame);
    screen_show_black(&player->screen, "");
    sound_follow(player->show.sound, (ShowClock){player->played_seconds, player->last_frame, false});
    player->recording.start += elapsed;
    SDL_Delay((Uint32)(1000 * closed_frame_seconds));
}

/* A picture that finds no memory at a high rung is left out, and the next is drawn at a lower one. */
static bool spare_picture(Player *player, const Error *error)
{
    return error->status == STATUS_BAD_INPUT && show_lower_ceiling(&player->show);
}

static bool take_due_steps(Player *player, int steps, Error *error)
{
    if (steps > 0 && !take_steps(player, steps, error)) return false;
    show_set_lead(&player->show, -player->pacer.owed_steps * player->show.last_step_seconds);
    return true;
}

/* In slow motion a frame without a step has a new picture too. Where no display sets the pace, 60 a second will do. */
static bool inbetween_is_due(const Player *player, double now)
{
    const double interval =
        player->swap_chain.is_software ? 1.0 / 60 : 0.9 * swap_chain_frame_budget(&player->swap_chain);
    return !is_paused(player) && world_has_inbetweens(player->show.world) &&
           (swap_chain_repeats_frames(&player->swap_chain) || now - player->last_drawn >= interval);
}

/* The steps come first, for the least latency. But where the picture is copied from a GPU, the last frame's steps are
 * shown, so that the device has this frame's to work on meanwhile. */
static bool step_and_draw(Player *player, int steps, Error *error)
{
    Compute *compute = player->show.compute;
    const bool overlaps = interop_prefers_overlap(compute) && !is_paused(player) && !player->meter.lacks_stamps;
    if (!overlaps && !take_due_steps(player, steps, error)) return false;

    const bool shows_new_steps = player->has_undrawn_steps;
    bool is_prepared = true;
    if (shows_new_steps || player->needs_drawing) {
        /* Kernels get shared buffers back only after the last draws, and that wait is no work. */
        if (compute->shares_with_gl) work_meter_enter(&player->meter, compute, PHASE_DRAW_WAIT);
        work_meter_enter(&player->meter, compute, PHASE_COMPUTE);
        is_prepared = player_prepare_picture(player, error);
        if (!is_prepared && !spare_picture(player, error)) return false;
    }
    if (overlaps && !take_due_steps(player, steps, error)) return false;
    return !is_prepared || player_show_picture(player, shows_new_steps, error) || spare_picture(player, error);
}

/* Hands the times of earlier frames, as they arrive, to the pacer and to automatic quality. */
static bool heed_work(Player *player, Error *error)
{
    bool good = true;
    for (FrameWork work; work_meter_take(&player->meter, &work);) {
        frame_pacer_measure(&player->pacer, work.steps, work.stepping_seconds,
                            work.stepping_seconds + work.other_seconds);
        if (!work.is_typical || !good) continue;
        const double load = frame_pacer_load(swap_chain_frame_budget(&player->swap_chain), work.step_seconds,
                                             work.steps, work.stepping_seconds, work.other_seconds);
        good = show_adapt_quality(&player->show, load, work.interval, error) || recover(player, error);
    }
    player->needs_drawing |= !quality_same(player->prepared_quality, player->show.quality);
    return good;
}

bool player_frame(Player *player, Error *error)
{
    Show *show = &player->show;
    swap_chain_await_frame(&player->swap_chain);
    work_meter_begin_frame(&player->meter);
    const double now = clock_seconds(), elapsed = now - player->last_frame;
    const double advance = swap_chain_begin_frame(&player->swap_chain, now, elapsed);
    player->last_frame = now;
    const bool is_open = supervisor_is_open(&player->supervisor),
               was_stalled = frame_pacer_was_stalled(&player->pacer, elapsed);
    supervisor_ping_watchdog(&player->supervisor);
    screen_follow_monitors(&player->screen, now);
    performance_advance(&show->performance, now);
    const int64_t events = show->events;
    player_poll_events(player, now);
    remote_poll(player->remote, now, is_open && !is_paused(player) && !was_stalled);
    if (!is_open) {
        play_closed_frame(player, elapsed);
        return true;
    }
    supervisor_update(&player->supervisor, &player->source, is_paused(player) ? 0 : elapsed);
    watch_file(player, now);
    player->needs_drawing |= panel_update(player->panel, is_paused(player), player->presenter.recorder != NULL);
    if (!apply_view_controls(player, error) || !perform(player, events, elapsed, error)) return false;
    if (is_paused(player) || was_stalled) pointers_end_frame(&player->pointers, 0, now);

    const double time_step = world_time_step(show->world);
    const double step_seconds = time_step / world_scene(show->world)->domain.time_scale;
    player->pacer.runs_ahead = world_is_slow(show->world);
    if (is_paused(player) && player->step_once) player->pacer.owed_steps = 0;
    const int steps = is_paused(player) ? player->step_once : frame_pacer_steps(&player->pacer, advance, step_seconds);
    player->played_seconds += is_paused(player) ? steps * time_step : elapsed;
    player->step_once = false;
    sound_follow(show->sound, (ShowClock){player->played_seconds, now, !is_paused(player)});

    player->needs_drawing |= notices_have_changed(&player->notices, now) || live_recording_is_due(&player->recording);
    player->needs_drawing |= is_paused(player) && player->has_undrawn_steps;
    player->needs_drawing |= inbetween_is_due(player, now);
    const bool repeats = !is_paused(player) && swap_chain_repeats_frames(&player->swap_chain);
    if (steps == 0 && !player->needs_drawing && !repeats) {
        SDL_Delay(is_paused(player) ? 10 : 1);
        return true;
    }
    player->last_drawn = now;
    if (!step_and_draw(player, steps, error)) return false;
    /* A frame must not decide the quality while the panel times its stages, while its shaders are being compiled, or
     * while the next scene is being made. */
    const bool is_typical = steps > 0 && !is_paused(player) && !show->compute->timing && !player->needs_drawing &&
                            !standby_is_busy(&show->standby) && !player->has_rehearsed;
    player->has_rehearsed = false;
    const FrameWork work = {steps, step_seconds, fmin(now - player->last_stepped, longest_interval),
                            .is_typical = is_typical};
    work_meter_end_frame(&player->meter, show->compute, work);
    if (steps > 0) {
        player->last_stepped = now;
        pointers_end_frame(&player->pointers, steps * time_step, now);
        panel_count_frame(player->panel, clock_seconds() - now);
    }
    return heed_work(player, error);
}
