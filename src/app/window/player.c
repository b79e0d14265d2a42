/* The window's loop. */
#include "app/window/player.h"

#include "core/base/clock.h"
#include "core/base/numbers.h"
#include "io/system/interrupt.h"
#include "io/system/log.h"

static const double longest_compiling = 600; /* s, after which the watchdog may take it for a hang */
static const double closed_rest = 0.1;

static void show_compile_in_background(void *context, const char *progress)
{
    Player *player = context;
    if (clock_seconds() < player->last_frame + longest_compiling) supervisor_pat_watchdog(&player->supervisor);
    SDL_PumpEvents();
    if (!player->options.kiosk) player_draw_dark(player, progress);
}

static void greet(Player *player)
{
    const Options *options = &player->options;
    const Scene *scene = player->show.world->scene;
    if (options->kiosk) log_note("the show has begun; Ctrl+Alt+Shift+Q ends it");
    if (!options->replay && !options->fullscreen && !options->kiosk)
        player_say(player, "%s Tab opens the panel, and H shows the keys.",
                   scene_has_liquid(scene)  ? "Drag to push the water, click to drop some, hold to pour."
                   : scene->dimensions == 3 ? "Blow it about with the mouse or your fingers; the right button orbits."
                                            : "Stir with the mouse or your fingers.");
}

/* All that can be refused before a window opens. */
static bool prepare(Player *player, int size[2], Error *error)
{
    Options *options = &player->options;
    if (!supervisor_open(&player->supervisor, options, error)) return false;
    if (options->playlist) options->operands[0] = player->supervisor.playlist.turns[0].scene;
    if (!projector_aim(&player->projector, options->rotate, options->flip, options->corners, error) ||
        !show_load(&player->show, options, error) || !source_begin(&player->source, &player->show, error))
        return false;
    options_picture_size(options, player->show.first_scene, size);
    RecorderSettings recording = player_recording_settings(options, options->record);
    recording.width = size[0], recording.height = size[1];
    return (!options->record || recorder_check(&recording, error)) &&
           (player->gear = gear_open(options, &player->source, &player->supervisor, &player->pointers, error));
}

bool player_open(Player *player, const Options *options, Error *error)
{
    *player = (Player){.options = *options, .needs_drawing = true, .last_frame = clock_seconds()};
    Show *show = &player->show;
    int size[2];
    if (!prepare(player, size, error) || !player_open_screen(player, size[0], size[1], error)) return false;
    presenter_open(&player->presenter, show);
    show->while_compiling = (Waiter){show_compile_in_background, player};
    if (!show_build(show, error) || !(player->panel = panel_create(&player->source, player->display.window, error)))
        return false;
    interrupt_catch();
    /* The first picture compiles the shaders, before any clock starts. */
    if (!player_draw(player, false, error) ||
        (options->record && !player_start_recording(player, options->record, error)) || !show_begin(show, error))
        return false;
    player->start = player->last_frame = player->recording_start = clock_seconds();
    greet(player);
    return true;
}

bool player_close(Player *player, bool good, Error *error)
{
    if (player->display.context) {
        player_stop_recording(player);
        good = presenter_close(&player->presenter, good, error);
        caption_destroy(player->caption);
        projector_release(&player->projector);
        panel_destroy(player->panel);
    }
    gear_close(player->gear);
    source_end(&player->source);
    good = show_close(&player->show, good, error);
    display_close(&player->display);
    supervisor_free(&player->supervisor);
    if (good && player->trouble.status) *error = player->trouble;
    return good && !player->trouble.status;
}

static void watch_file(Player *player, double now)
{
    const Source *source = &player->source;
    if (!source_watch(&player->source, now)) return;
    if (source->fault.status)
        log_note("%s", source->fault.message);
    else
        player_say(player, "Read %s again.", source->path);
    player->needs_drawing = true;
}

/* A failure that left the device sound, such as a full disk under the saved input, does not end the play. */
static bool survive(Player *player, Error *error)
{
    if (!compute_check(player->show.compute, error)) return false;
    player_note_trouble(player, error);
    return true;
}

static bool steer(Player *player, Error *error)
{
    Show *show = &player->show;
    char changes[MOST_STEERING_CHANGES][STEERING_TEXT];
    const int count = steering_changes(&player->steering, show->world->scene, world_time(show->world), changes);
    for (int i = 0; i < count && !show->replay; i++) {
        player->needs_drawing = true;
        if (!show_apply(show, (Event){.kind = EVENT_SET, .assignment = changes[i]}, error) && !survive(player, error))
            return false;
    }
    return true;
}

static bool take_steps(Player *player, int steps, Error *error)
{
    Show *show = &player->show;
    const bool was_replaying = show->replay != NULL;
    const double start = clock_seconds();
    if (!show_look(show, player->played_seconds, false, error) && !survive(player, error)) return false;
    player->looking_seconds = clock_seconds() - start;
    for (int step = 0; step < steps; step++) {
        Stroke strokes[MAX_STROKES_IN_STEP];
        const double time_step = world_time_step(show->world);
        int count =
            show->replay ? 0 : pointers_strokes(&player->pointers, step, steps, time_step, strokes, COUNT_OF(strokes));
        count += gear_strokes(player->gear, strokes + count, COUNT_OF(strokes) - count);
        for (int i = 0; i < count; i++) peers_note_stroke(&player->gear->peers, strokes[i]);
        for (int i = 0; i < count; i++)
            if (!show_apply(show, (Event){.kind = EVENT_STROKE, .stroke = strokes[i]}, error) &&
                !survive(player, error))
                return false;
        if (!show_step(show, error) && !survive(player, error)) return false;
    }
    if (was_replaying && !show->replay) player_say(player, "The replay has ended. Now it is your turn.");

    if (!world_within_budget(show->world, error)) player_say(player, "%s", error->message);

    double speed;
    if (world_max_speed(show->world, &speed, error)) return true;
    if (!compute_check(show->compute, error)) return false;
    log_note("%s. It starts again.", error->message);
    player_say(player, "The fluid stopped being finite (NaN), and starts again.");
    return show_apply(show, (Event){.kind = EVENT_RESET}, error) || survive(player, error);
}

/* Outside the opening hours nothing is simulated, and the recording waits. */
static void rest(Player *player, double elapsed)
{
    pointers_end_frame(&player->pointers, 0, player->last_frame);
    player_draw_dark(player, "");
    player->recording_start += elapsed;
    SDL_Delay((Uint32)(1000 * closed_rest));
}

bool player_frame(Player *player, Error *error)
{
    const double now = clock_seconds(), elapsed = now - player->last_frame;
    player->last_frame = now;
    const bool is_open = supervisor_is_open(&player->supervisor),
               was_stalled = pacer_was_stalled(&player->pacer, elapsed);
    supervisor_pat_watchdog(&player->supervisor);
    player_tend_screen(player, now);
    player_read_events(player, now);
    gear_listen(player->gear, now, is_open && !player->paused && !was_stalled);
    if (!is_open) return rest(player, elapsed), true;
    supervisor_tend(&player->supervisor, &player->source, player->paused ? 0 : elapsed);
    watch_file(player, now);
    player->needs_drawing |=
        panel_update(player->panel, (Transport){player->paused, player->presenter.recorder != NULL});
    if (!steer(player, error)) return false;
    if (player->paused || was_stalled) pointers_end_frame(&player->pointers, 0, now);

    const double time_step = world_time_step(player->show.world);
    const int steps =
        player->paused ? player->step_once
                       : pacer_steps(&player->pacer, elapsed, time_step / player->show.world->scene->domain.time_scale);
    player->played_seconds += player->paused ? steps * time_step : elapsed;
    player->step_once = false;
    const double stepping_start = clock_seconds();
    if (steps > 0) {
        if (!take_steps(player, steps, error)) return false;
        pointers_end_frame(&player->pointers, steps * time_step, now);
    }
    const double stepping_seconds = clock_seconds() - stepping_start;

    const bool notice_ends = player->notice[0] && now > player->notice_end;
    if (steps == 0 && !player->needs_drawing && !notice_ends && !player_frame_is_due(player)) {
        SDL_Delay(player->paused ? 10 : 1);
        return true;
    }
    if (!player_draw(player, steps > 0, error)) return false;
    const double seconds = clock_seconds() - now, looking = steps ? player->looking_seconds : 0;
    pacer_learn(&player->pacer, steps, stepping_seconds, seconds);
    if (steps > 0) panel_count_frame(player->panel, seconds);
    /* Timing the stages slows them. */
    if (steps == 0 || player->paused || player->show.compute->timing) return true;
    const double load = pacer_load(
        player->draws_in_software ? 1.0 / 30 : 1.0 / 60, time_step / player->show.world->scene->domain.time_scale,
        steps, stepping_seconds - looking, seconds - stepping_seconds + looking - player->waited_seconds);
    return show_adapt(&player->show, load, seconds, error) || survive(player, error);
}
