#include "app/window/player_events.h"

#include "app/window/player_keys.h"

static const double pour_delay = 0.3; /* seconds as shown, for which a pointer is held before it pours */

static void press_panel_key(Player *player)
{
    const SDL_Keycode key = panel_take_key(player->panel);
    if (key != SDLK_UNKNOWN) player_handle_key(player, key, false);
}

static bool panel_takes(Player *player, const SDL_Event *event)
{
    if (!panel_handle_event(player->panel, event)) return false;
    press_panel_key(player);
    player->has_key_cue |= cue_queue_first(&player->show.performance.cues) != NULL; /* so that a refusal is shown */
    pointers_end_hover(&player->pointers);
    player->needs_drawing = true;
    return true;
}

static bool gesture_takes(Player *player, const SDL_Event *event, double now)
{
    const SDL_TouchFingerEvent *finger = &event->tfinger;
    const bool is_finger =
        event->type == SDL_FINGERDOWN || event->type == SDL_FINGERMOTION || event->type == SDL_FINGERUP;
    if (!is_finger || world_scene(player->show.world)->dimensions != 3 || !finger_is_on_screen(finger)) return false;
    int width, height;
    double position[2] = {finger->x, finger->y};
    screen_picture_size(&player->screen, &width, &height);
    projector_map(&player->screen.projector, position);
    position[0] *= (double)width / height;
    if (!view_controls_handle_finger(&player->controls, finger, position, now)) return false;
    pointers_cancel_fingers(&player->pointers, finger->touchId);
    return true;
}

static void configure_pointers(Player *player)
{
    Pointers *pointers = &player->pointers;
    if (player->controlled_world != player->show.world) player->controls = (ViewControls){0};
    player->controlled_world = player->show.world;
    const Scene *scene = world_scene(player->show.world);
    int width, height;
    screen_picture_size(&player->screen, &width, &height);
    SDL_GetWindowSize(player->screen.display.window, &pointers->window_size[0], &pointers->window_size[1]);
    pointers->projector = &player->screen.projector;
    pointers->view = view_of(scene, width, height);
    pointers->world = player->show.world;
    pointers->hover = scene->stir.hover && scene->stir.tool == STIR_TOOL_BRUSH;
    pointers->can_paint = scene_has(scene, FLUID_PAINTED_OBSTACLES);
    pointers->pour_delay = scene_has(scene, FLUID_LIQUID) ? pour_delay * scene->domain.time_scale : 0;
}

/* In a kiosk visitors may only stir, and use the strip. The one key that works is Ctrl+Alt+Shift+Q, which quits. */
static void handle_kiosk_event(Player *player, const SDL_Event *event, double now)
{
    const Uint16 held = event->type == SDL_KEYDOWN ? event->key.keysym.mod : 0;
    player->quitting |= held & KMOD_CTRL && held & KMOD_ALT && held & KMOD_SHIFT && event->key.keysym.sym == SDLK_q;
    player->pointers.ignores_keys = true;
    const bool has_strip = player->options.strip && !player->supervisor.is_closed;
    if (!has_strip || !panel_takes(player, event)) pointers_handle_event(&player->pointers, event, now);
}

static void handle_event(Player *player, const SDL_Event *event, double now)
{
    if (panel_takes(player, event) || gesture_takes(player, event, now) ||
        view_controls_handle_event(&player->controls, world_scene(player->show.world), event,
                                   player->pointers.window_size[1]))
        return;
    pointers_handle_event(&player->pointers, event, now);
    if (event->type == SDL_KEYDOWN) player_handle_key(player, event->key.keysym.sym, event->key.repeat);
    if (event->type == SDL_DROPFILE) player_open_file(player, event->drop.file);
    player->quitting |= event->type == SDL_QUIT;
    player->needs_drawing |= event->type == SDL_KEYDOWN || event->type == SDL_WINDOWEVENT;
}

void player_poll_events(Player *player, double now)
{
    press_panel_key(player); /* the strip's countdown ends without an event */
    configure_pointers(player);
    for (SDL_Event event; SDL_PollEvent(&event);) {
        if (!panel_is_open(player->panel) && screen_handle_event(&player->screen, &event))
            player->needs_drawing = true;
        else
            (player->options.kiosk ? handle_kiosk_event : handle_event)(player, &event, now);
        if (event.type == SDL_DROPFILE || event.type == SDL_DROPTEXT) SDL_free(event.drop.file);
        /* The event may have changed the scene or the window. */
        configure_pointers(player);
    }
}
