#include "app/window/player_keys.h"

#include "app/runtime/file_drop.h"
#include "core/base/numbers.h"

static const double master_step = 0.05;
static const double fade_lengths[] = {0, 0.25, 0.5, 1.2, 2, 4, 8, 15, 30, 60}; /* s */

static void give_cue(Player *player, Cue cue)
{
    Error error;
    if (!performance_cue(&player->show.performance, cue, &error)) notices_show(&player->notices, "%s", error.message);
    player->has_key_cue |= !cue_acts_at_once(&cue);
}

static void change_scene(Player *player, CueKind kind, double fade_seconds, bool keeps_fluid)
{
    Cue cue = cue_of(kind);
    cue.seconds = fade_seconds;
    cue.keeps_fluid = keeps_fluid;
    give_cue(player, cue);
}

static void toggle(Player *player, CueKind kind)
{
    Cue cue = cue_of(kind);
    cue.toggles = true;
    give_cue(player, cue);
}

static void move_master(Player *player, double change)
{
    Cue cue = cue_of(CUE_MASTER);
    cue.value = clamp(round((player->show.performance.master + change) / master_step) * master_step, 0, 1);
    give_cue(player, cue);
}

static void step_fade(Player *player, bool is_longer)
{
    double *seconds = &player->show.performance.fade_seconds;
    int at = is_longer ? 0 : COUNT_OF(fade_lengths) - 1;
    while (is_longer && at < COUNT_OF(fade_lengths) - 1 && fade_lengths[at] <= *seconds) at++;
    while (!is_longer && at > 0 && fade_lengths[at] >= *seconds) at--;
    *seconds = fade_lengths[at];
    notices_show(&player->notices, "Fades last %g s.", *seconds);
}

/* By their place, since many keyboards give digits only with Shift. */
static bool use_snapshot(Player *player, SDL_Keycode key)
{
    const SDL_Scancode place = SDL_GetScancodeFromKey(key);
    if (place < SDL_SCANCODE_1 || place > SDL_SCANCODE_9) return false;
    Cue cue = cue_of(SDL_GetModState() & KMOD_CTRL ? CUE_STORE : CUE_RECALL);
    cue.number = 1 + (int)(place - SDL_SCANCODE_1);
    give_cue(player, cue);
    if (cue.kind == CUE_STORE) notices_show(&player->notices, "Stored snapshot %d.", cue.number);
    return true;
}

static bool perform_key(Player *player, SDL_Keycode key)
{
    switch (key) {
    case SDLK_r: give_cue(player, cue_of(CUE_RESET)); return true;
    case SDLK_n: change_scene(player, CUE_NEXT, NAN, false); return true;
    case SDLK_p: change_scene(player, CUE_PREVIOUS, NAN, false); return true;
    case SDLK_c: change_scene(player, CUE_NEXT, 0, false); return true;
    case SDLK_x: change_scene(player, CUE_NEXT, NAN, true); return true;
    case SDLK_b: toggle(player, CUE_BLACKOUT); return true;
    case SDLK_t: give_cue(player, cue_of(CUE_TAP)); return true;
    case SDLK_PAGEUP:
    case SDLK_PAGEDOWN: step_fade(player, key == SDLK_PAGEUP); return true;
    case SDLK_SPACE:
        toggle(player, CUE_PAUSE);
        player->was_paused_by_key = true;
        return true;
    default: return use_snapshot(player, key);
    }
}

void player_open_file(Player *player, const char *path)
{
    Error error;
    if (player->show.replay) {
        notices_show(&player->notices, "A replay is running.");
    } else if (file_drop_open(&player->source, path, performance_fade_seconds(&player->show.performance, NAN),
                              &error)) {
        notices_show(&player->notices, "Opened %s.", path);
    } else {
        fprintf(stderr, "undine: %s\n", error.message);
        notices_show(&player->notices, "%s", error.message);
    }
}

void player_handle_key(Player *player, SDL_Keycode key, bool repeated)
{
    SDL_Window *window = player->screen.display.window;
    const bool fullscreen = SDL_GetWindowFlags(window) & SDL_WINDOW_FULLSCREEN;
    if (key == SDLK_RIGHT || key == SDLK_PERIOD)
        player->show.performance.is_paused = player->was_paused_by_key = player->step_once = true;
    if (key == SDLK_UP || key == SDLK_DOWN) move_master(player, key == SDLK_UP ? master_step : -master_step);
    if (repeated || perform_key(player, key)) return;
    switch (key) {
    case SDLK_TAB:
        if (!(SDL_GetModState() & KMOD_ALT)) panel_toggle(player->panel);
        break;
    case SDLK_f:
    case SDLK_F11: SDL_SetWindowFullscreen(window, fullscreen ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP); break;
    case SDLK_s: live_recording_screenshot(&player->recording); break;
    case SDLK_v: live_recording_toggle(&player->recording); break;
    case SDLK_h:
    case SDLK_F1:
        player->shows_help = !player->shows_help;
        notices_clear(&player->notices);
        break;
    case SDLK_ESCAPE:
        if (player->shows_help)
            player->shows_help = false;
        else if (panel_is_open(player->panel))
            panel_toggle(player->panel);
        else if (fullscreen)
            SDL_SetWindowFullscreen(window, 0);
        else
            player->quitting = true;
        break;
    case SDLK_q: player->quitting = true; break;
    default: break;
    }
}
