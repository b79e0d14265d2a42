#include "app/window/player_keys.h"

#include "app/runtime/file_drop.h"
#include "core/scene/presets.h"

static double fade_seconds(const Player *player)
{
    return player->paused ? 0 : CROSS_FADE_SECONDS;
}

static void next_preset(Player *player)
{
    Preset preset;
    Error error;
    if (!supervisor_play_next(&player->supervisor, &player->source, fade_seconds(player), &error))
        notices_report_failure(&player->notices, &error);
    else if (preset_at(player->source.preset, &preset))
        notices_show(&player->notices, "%s: %s", preset.name, preset.summary);
}

void player_open_file(Player *player, const char *path)
{
    Error error;
    if (player->show.replay) {
        notices_show(&player->notices, "A replay is running.");
    } else if (file_drop_open(&player->source, path, fade_seconds(player), &error)) {
        notices_show(&player->notices, "Opened %s.", path);
    } else {
        fprintf(stderr, "undine: %s\n", error.message);
        notices_show(&player->notices, "%s", error.message);
    }
}

static void reset(Player *player)
{
    Error error;
    if (!show_apply(&player->show, (Event){.kind = EVENT_RESET}, &error))
        notices_report_failure(&player->notices, &error);
}

void player_handle_key(Player *player, SDL_Keycode key, bool repeated)
{
    SDL_Window *window = player->screen.display.window;
    const bool fullscreen = SDL_GetWindowFlags(window) & SDL_WINDOW_FULLSCREEN;
    if (key == SDLK_RIGHT || key == SDLK_PERIOD) player->paused = player->step_once = true;
    if (repeated) return;
    if (player->show.replay && (key == SDLK_r || key == SDLK_n)) {
        notices_show(&player->notices, "A replay is running.");
        return;
    }
    switch (key) {
    case SDLK_TAB:
        if (!(SDL_GetModState() & KMOD_ALT)) panel_toggle(player->panel);
        break;
    case SDLK_SPACE: player->paused = !player->paused; break;
    case SDLK_r: reset(player); break;
    case SDLK_n: next_preset(player); break;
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
