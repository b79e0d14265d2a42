/* Uses the panel with an injected finger, by the names of its controls. */
#pragma once

#include "app/panel/panel_state.h"
#include "support/gear.h"

static inline const Scene *playing(void)
{
    return player.show.world->written;
}

/* Positions are the window's pixels. */
static inline void touch(Uint32 type, float x, float y)
{
    int width, height;
    SDL_GL_GetDrawableSize(player.screen.display.window, &width, &height);
    send_event(finger_event(type, 7, x / (float)width, y / (float)height));
    frame();
}

static inline void swipe(float x, float y, float to_x, float to_y)
{
    touch(SDL_FINGERDOWN, x, y);
    touch(SDL_FINGERMOTION, (x + to_x) / 2, (y + to_y) / 2);
    touch(SDL_FINGERUP, to_x, to_y);
}

static inline bool is_shown(const char *name)
{
    float position[4];
    return panel_find(player.panel, name, position) && fminf(position[2], position[3]) >= 20;
}

/* Scrolls by finger until the control shows, in a panel that is not turned. The help at its foot may grow, so a control
 * of the settings must come well above that. */
static inline void find(const char *name, float position[4])
{
    const Area area = player.panel->router.area;
    const float x = area.x + 72, top = area.y + 0.2F * area.height, reach = 0.3F * area.height;
    const bool has_help = player.panel->page == PAGE_SETTINGS || player.panel->page == PAGE_CAMERA;
    for (int swipes = 0; !is_shown(name) || !panel_find(player.panel, name, position) ||
                         (has_help && position[1] > area.y + 0.78F * area.height);
         swipes++) {
        if (swipes == 20) stop_test(__FILE__, __LINE__, "the panel has no \"%s\"", name);
        swipe(x, top + reach, x, top);
        player.panel->router.speed = 0; /* how far a flick glides depends on the clock */
        frame();
    }
}

static inline void tap(const char *name)
{
    float position[4];
    find(name, position);
    const float x = position[0] + position[2] / 2, y = position[1] + position[3] / 2;
    swipe(x, y, x, y);
}

static inline void slide(const char *name, float from, float to)
{
    float position[4];
    find(name, position);
    swipe(position[0] + from * position[2], position[1] + 5, position[0] + to * position[2], position[1] + 5);
}

static inline void type(const char *text)
{
    frame();
    SDL_Event event = {.type = SDL_TEXTINPUT};
    snprintf(event.text.text, sizeof event.text.text, "%s", text);
    send_event(event);
    send_event(key_event(SDLK_RETURN));
    frame();
}
