/* A window with an OpenGL context, or the context alone. Opening one starts SDL, and closing it ends SDL. */
#pragma once

#include <SDL.h>

#include "core/base/error.h"
#include "render/screen/randr.h"

typedef struct {
    SDL_Window *window;
    SDL_GLContext context;
    SDL_Rect covered;            /* by display_cover */
    Randr *randr;                /* NULL where SDL's own list of monitors must serve */
    MonitorList known, monitors; /* as monitors_number has them */
} Display;

/* Starts SDL's video for a real screen, or says how to get one. */
bool display_connect(Error *error);

/* `monitors` has a bit for each monitor, or is 0 for the one under the mouse. The window opens on the first of them,
 * and with `shrink_to_fit` it is no larger than that monitor. */
bool display_open_window(Display *display, int width, int height, bool shrink_to_fit, uint32_t monitors, Error *error);

/* Brings the list of monitors and the window's size up to date. It is cheap enough for each frame. */
void display_follow_monitors(Display *display);
/* Of the monitor that shows most of the window, in Hz. 0 if it is not known. */
double display_refresh_rate(const Display *display);

/* Makes the window cover those of the monitors that are present, or else the one that it is on. Call it again when
 * the monitors may have changed; it gives true if they have. */
bool display_cover(Display *display, uint32_t monitors);

/* Opens a context for drawing into textures, which needs no screen. */
bool display_open_unseen(Display *display, Error *error);
void display_close(Display *display);
