/* SDL events as devices would send them. */
#pragma once

#include <SDL.h>

static inline SDL_Event finger_event(Uint32 type, int finger, float x, float y)
{
    return (SDL_Event){.tfinger = {.type = type, .touchId = 1, .fingerId = finger, .x = x, .y = y}};
}

static inline SDL_Event mouse_event(int x, int y, Uint32 buttons)
{
    return (SDL_Event){.motion = {.type = SDL_MOUSEMOTION, .state = buttons, .x = x, .y = y}};
}

static inline SDL_Event key_event(SDL_Keycode key)
{
    return (SDL_Event){.key = {.type = SDL_KEYDOWN, .keysym.sym = key}};
}
