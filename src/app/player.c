/* The window's loop. */
#include "app/player.h"

#include "app/commands.h"
#include "app/interrupt.h"
#include "base/clock.h"
#include "base/numbers.h"
#include "render/gl.h"

static const double pour_delay = 0.3; /* seconds as shown */

static void show_patience(void *context)
{
    Player *player = context;
    Error ignored;
    int width, height;
    SDL_PumpEvents();
    SDL_GL_GetDrawableSize(player->display.window, &width, &height);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    if (player->caption) caption_draw(player->caption, PATIENCE_NOTICE, width, height, &ignored);
    SDL_GL_SwapWindow(player->display.window);
}

bool player_open(Player *player, const Options *options, Error *error)
{
    *player = (Player){.needs_drawing = true};
    Show *show = &player->show;
    if (!show_load(show, options, error) || !source_begin(&player->source, show, error)) return false;
    int size[2];
    options_picture_size(options, show->first_scene, size);
    const RecorderSettings recording = {options->record, size[0], size[1], options->fps,
                                        .overwrite = options->overwrite};
    if ((options->record && !recorder_check(&recording, error)) ||
        !display_open_window(&player->display, size[0], size[1], !options->size[0], options->display,
                             options->fullscreen, error))
        return false;

    player->draws_in_software = is_software_renderer((const char *)glGetString(GL_RENDERER));
    film_open(&player->film, show);
    Error no_font;
    if (!(player->caption = caption_create(&no_font))) fprintf(stderr, "undine: %s\n", no_font.message);
    show->while_compiling = (Task){show_patience, player};
    if (!show_build(show, error) || !(player->panel = panel_create(&player->source, player->display.window, error)))
        return false;
    interrupt_catch();
    /* The first picture compiles the shaders, before any clock starts. */
    SDL_GL_GetDrawableSize(player->display.window, &size[0], &size[1]);
    if (!film_update(&player->film, size[0], size[1], error) ||
        !renderer_show(player->film.renderer, size[0], size[1], error))
        return false;
    SDL_GL_SwapWindow(player->display.window);
    if ((options->record && !player_start_recording(player, options->record, error)) || !show_begin(show, error))
        return false;
    player->start = player->last_frame = player->recording_start = clock_seconds();
    if (!options->replay && !options->fullscreen)
        player_say(player, "%s Tab opens the panel, and H shows the keys.",
                   scene_has_liquid(&show->world->scene) ? "Drag to push the water, click to drop some, hold to pour."
                   : show->world->scene.dimensions == 3
                       ? "Blow it about with the mouse or your fingers; the right button orbits."
                       : "Stir with the mouse or your fingers.");
    return true;
}

bool player_close(Player *player, bool good, Error *error)
{
    if (player->display.context) {
        player_stop_recording(player);
        good = film_close(&player->film, good, error);
        caption_destroy(player->caption);
        panel_destroy(player->panel);
    }
    source_end(&player->source);
    display_close(&player->display);
    good = show_close(&player->show, good, error);
    if (good && player->trouble.status) *error = player->trouble;
    return good && !player->trouble.status;
}

static bool panel_takes(Player *player, const SDL_Event *event)
{
    if (!panel_hear(player->panel, event)) return false;
    const SDL_Keycode key = panel_take_key(player->panel);
    if (key != SDLK_UNKNOWN) player_press(player, key, false);
    pointers_end_hover(&player->pointers);
    return player->needs_drawing = true;
}

static void read_events(Player *player, double now)
{
    Pointers *pointers = &player->pointers;
    for (SDL_Event event; SDL_PollEvent(&event);) {
        if (panel_takes(player, &event)) continue;
        if (player->steered != player->show.world) player->steering = (Steering){0};
        const Scene *scene = &(player->steered = player->show.world)->scene;
        SDL_GetWindowSize(player->display.window, &pointers->window_size[0], &pointers->window_size[1]);
        pointers->view = view_of(scene, pointers->window_size[0], pointers->window_size[1]);
        pointers->world = player->show.world;
        pointers->hover = scene->stir.hover && scene->stir.tool == HAND_STIRS;
        pointers->pour_delay = scene_has_liquid(scene) ? pour_delay * scene->domain.time_scale : 0;
        if (steering_hear(&player->steering, scene, &event, pointers->window_size[1])) continue;
        pointers_hear(pointers, &event, now);
        if (event.type == SDL_KEYDOWN) player_press(player, event.key.keysym.sym, event.key.repeat);
        if (event.type == SDL_DROPFILE) player_take_file(player, event.drop.file);
        if (event.type == SDL_DROPFILE || event.type == SDL_DROPTEXT) SDL_free(event.drop.file);
        player->quitting |= event.type == SDL_QUIT;
        player->needs_drawing |= event.type == SDL_KEYDOWN || event.type == SDL_WINDOWEVENT;
    }
}

static void watch_file(Player *player, double now)
{
    const Source *source = &player->source;
    if (!source_watch(&player->source, now)) return;
    if (source->fault.status)
        fprintf(stderr, "undine: %s\n", source->fault.message);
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
    const int count = steering_changes(&player->steering, &show->world->scene, world_time(show->world), changes);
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
        const int count =
            show->replay ? 0 : pointers_strokes(&player->pointers, step, steps, time_step, strokes, COUNT_OF(strokes));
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
    if (clock_seconds() > player->notice_end || !strstr(player->notice, "NaN"))
        fprintf(stderr, "undine: %s. It starts again.\n", error->message);
    player_say(player, "The fluid stopped being finite (NaN), and starts again.");
    return show_apply(show, (Event){.kind = EVENT_RESET}, error) || survive(player, error);
}

static bool draw(Player *player, const char *caption, Error *error)
{
    Film *film = &player->film;
    int width, height;
    SDL_GL_GetDrawableSize(player->display.window, &width, &height);
    const bool visible =
        width > 0 && height > 0 && !(SDL_GetWindowFlags(player->display.window) & SDL_WINDOW_MINIMIZED);
    if (!visible && !film->recorder) return true;
    if (!film_update(film, max_int(width, 1), max_int(height, 1), error)) return false;
    const bool captured = player_record(player);
    if (!visible) return true;
    if (!film_show(film, width, height, captured, error)) return false;
    const int free_width = max_int(width - panel_width(player->panel), width / 3);
    if (*caption && player->caption && !caption_draw(player->caption, caption, free_width, height, error)) return false;
    if (!panel_draw(player->panel, error)) return false;
    /* A GPU's swap waits for the screen, which is no work. */
    if (!player->draws_in_software) glFinish();
    const double drawn = clock_seconds();
    SDL_GL_SwapWindow(player->display.window);
    player->waited_seconds = player->draws_in_software ? 0 : clock_seconds() - drawn;
    return true;
}

bool player_frame(Player *player, Error *error)
{
    const double now = clock_seconds(), elapsed = now - player->last_frame;
    player->last_frame = now;
    read_events(player, now);
    watch_file(player, now);
    player->needs_drawing |= panel_update(player->panel, (Transport){player->paused, player->film.recorder != NULL});
    if (!steer(player, error)) return false;
    if (player->paused || pacer_was_stalled(&player->pacer, elapsed)) pointers_end_frame(&player->pointers, 0, now);

    const double time_step = world_time_step(player->show.world);
    const int steps =
        player->paused ? player->step_once
                       : pacer_steps(&player->pacer, elapsed, time_step / player->show.world->scene.domain.time_scale);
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
    char caption[3 * sizeof player->notice];
    player_caption(player, caption, sizeof caption);
    player->needs_drawing = false;
    if (!draw(player, caption, error)) return false;
    const double seconds = clock_seconds() - now, looking = steps ? player->looking_seconds : 0;
    pacer_learn(&player->pacer, steps, stepping_seconds, seconds);
    if (steps > 0) panel_count_frame(player->panel, seconds);
    /* Timing the stages slows them. */
    if (steps == 0 || player->paused || player->show.compute->timing) return true;
    const double load = pacer_load(
        player->draws_in_software ? 1.0 / 30 : 1.0 / 60, time_step / player->show.world->scene.domain.time_scale, steps,
        stepping_seconds - looking, seconds - stepping_seconds + looking - player->waited_seconds);
    return show_adapt(&player->show, load, seconds, error) || survive(player, error);
}

bool command_play(const Options *options, Error *error)
{
    Player player;
    bool good = player_open(&player, options, error);
    while (good && !player.quitting && !interrupted() && !(clock_seconds() - player.start >= options->seconds))
        good = player_frame(&player, error);
    return player_close(&player, good, error);
}
