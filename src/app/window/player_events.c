/* Hands the window's events to the panel, the steering, the pointers and the keys. */
#include "app/window/player.h"

static const double pour_delay = 0.3; /* seconds as shown */

static bool panel_takes(Player *player, const SDL_Event *event)
{
    if (!panel_hear(player->panel, event)) return false;
    const SDL_Keycode key = panel_take_key(player->panel);
    if (key != SDLK_UNKNOWN) player_press(player, key, false);
    pointers_end_hover(&player->pointers);
    return player->needs_drawing = true;
}

static void fit_pointers(Player *player)
{
    Pointers *pointers = &player->pointers;
    if (player->steered != player->show.world) player->steering = (Steering){0};
    const Scene *scene = (player->steered = player->show.world)->scene;
    int width, height;
    player_picture_size(player, &width, &height);
    SDL_GetWindowSize(player->display.window, &pointers->window_size[0], &pointers->window_size[1]);
    pointers->projector = &player->projector;
    pointers->view = view_of(scene, width, height);
    pointers->world = player->show.world;
    pointers->hover = scene->stir.hover && scene->stir.tool == HAND_STIRS;
    pointers->pour_delay = scene_has_liquid(scene) ? pour_delay * scene->domain.time_scale : 0;
}

/* Visitors may only stir. */
static void hear_in_kiosk(Player *player, const SDL_Event *event, double now)
{
    const Uint16 held = event->type == SDL_KEYDOWN ? event->key.keysym.mod : 0;
    player->quitting |= held & KMOD_CTRL && held & KMOD_ALT && held & KMOD_SHIFT && event->key.keysym.sym == SDLK_q;
    player->pointers.ignores_keys = true;
    pointers_hear(&player->pointers, event, now);
}

static void hear(Player *player, const SDL_Event *event, double now)
{
    if (panel_takes(player, event) ||
        steering_hear(&player->steering, player->show.world->scene, event, player->pointers.window_size[1]))
        return;
    pointers_hear(&player->pointers, event, now);
    if (event->type == SDL_KEYDOWN) player_press(player, event->key.keysym.sym, event->key.repeat);
    if (event->type == SDL_DROPFILE) player_take_file(player, event->drop.file);
    player->quitting |= event->type == SDL_QUIT;
    player->needs_drawing |= event->type == SDL_KEYDOWN || event->type == SDL_WINDOWEVENT;
}

void player_read_events(Player *player, double now)
{
    for (SDL_Event event; fit_pointers(player), SDL_PollEvent(&event);) {
        (player->options.kiosk ? hear_in_kiosk : hear)(player, &event, now);
        if (event.type == SDL_DROPFILE || event.type == SDL_DROPTEXT) SDL_free(event.drop.file);
    }
}
