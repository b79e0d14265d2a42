/* A window with an OpenGL context, or the context alone. Opening one starts SDL, and closing it ends SDL. */
#pragma once

#include <SDL.h>

#include "base/error.h"

typedef struct {
    SDL_Window *window;
    SDL_GLContext context;
} Display;

/* Starts SDL's video for a real screen, or says how to get one. */
bool display_connect(Error *error);

/* `monitor` is -1 for the one under the mouse. With `shrink_to_fit` the window stays within that monitor. */
bool display_open_window(Display *display, int width, int height, bool shrink_to_fit, int monitor, bool fullscreen,
                         Error *error);

/* Needs no screen. */
bool display_open_unseen(Display *display, Error *error);
void display_close(Display *display);
