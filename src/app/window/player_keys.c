/* The keyboard, and files that are dropped on the window. */
#include "app/window/player.h"
#include "core/scene/presets.h"

#define STEERING_HELP                                                                                                  \
    "Right button\torbit\nWheel, + and -\tzoom\nShift and drag\ttilt\nI J K L, U\ttilt, and level again"

const char *player_scene_help(const Scene *scene)
{
    if (scene_has_liquid(scene)) return "Drag, click, hold\tpush, drop, pour\n" STEERING_HELP;
    if (scene->dimensions == 3) return "Mouse, fingers\tstir\n" STEERING_HELP;
    return "Mouse, fingers\tstir; the right button leaves no colour\n"
           "Ctrl and drag\tpaint an obstacle; the right button erases";
}

const char player_help[] = "Tab\tthe panel\n"
                           "Space\tpause\n"
                           "Right, full stop\tone step\n"
                           "R\treset\n"
                           "N\tnext preset\n"
                           "F, F11\tfull screen\n"
                           "S\tscreenshot\n"
                           "V\trecord a video, or stop\n"
                           "H, F1\tthese keys\n"
                           "Esc, Q\tquit";

static double fade_seconds(const Player *player)
{
    return player->paused ? 0 : CROSS_FADE_SECONDS;
}

static void next_preset(Player *player)
{
    Preset preset;
    Error error;
    if (!supervisor_play_next(&player->supervisor, &player->source, fade_seconds(player), &error))
        player_note_trouble(player, &error);
    else if (preset_at(player->source.preset, &preset))
        player_say(player, "%s: %s", preset.name, preset.summary);
}

void player_take_file(Player *player, const char *path)
{
    Error error;
    if (player->show.replay) {
        player_say(player, "A replay is running.");
    } else if (source_take_file(&player->source, path, fade_seconds(player), &error)) {
        player_say(player, "Opened %s.", path);
    } else {
        fprintf(stderr, "undine: %s\n", error.message);
        player_say(player, "%s", error.message);
    }
}

static void reset(Player *player)
{
    Error error;
    if (!show_apply(&player->show, (Event){.kind = EVENT_RESET}, &error)) player_note_trouble(player, &error);
}

static void toggle_recording(Player *player)
{
    if (player->presenter.recorder) {
        player_stop_recording(player);
        return;
    }
    char path[64];
    Error error;
    player_fresh_name(path, sizeof path, "mp4");
    if (player_start_recording(player, path, &error))
        player_say(player, "Recording to %s. V stops.", path);
    else
        player_note_trouble(player, &error);
}

void player_press(Player *player, SDL_Keycode key, bool repeated)
{
    SDL_Window *window = player->display.window;
    const bool fullscreen = SDL_GetWindowFlags(window) & SDL_WINDOW_FULLSCREEN;
    if (key == SDLK_RIGHT || key == SDLK_PERIOD) player->paused = player->step_once = true;
    if (repeated) return;
    if (player->show.replay && (key == SDLK_r || key == SDLK_n)) {
        player_say(player, "A replay is running.");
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
    case SDLK_s: player_screenshot(player); break;
    case SDLK_v: toggle_recording(player); break;
    case SDLK_h:
    case SDLK_F1:
        player->shows_help = !player->shows_help;
        player->notice[0] = '\0';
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
