/* The control panel. It is drawn over the window's picture only, so no recording or screenshot has it. */
#pragma once

#include <SDL.h>

#include "app/panel/panel_host.h"

typedef struct Panel Panel;

/* The panel starts hidden, behind a button in the corner. In a kiosk it never opens, and shows only what --strip asks
 * for. The window's OpenGL context must be current in every call. */
Panel *panel_open(PanelHost host, Error *error);
void panel_destroy(Panel *panel);

void panel_toggle(Panel *panel);
bool panel_is_open(const Panel *panel);

/* True if the panel consumed the event. The commands that result run at once, and a refusal is shown in the panel. */
bool panel_handle_event(Panel *panel, const SDL_Event *event);

/* Lays the panel out. Call it once in a frame, after the events. True if it must be drawn again. */
bool panel_update(Panel *panel, bool is_paused, bool is_recording);

/* Returns the shortcut that a pressed button stands for, once for each press; else SDLK_UNKNOWN. */
SDL_Keycode panel_take_key(Panel *panel);

/* Reports the wall time of a frame in which the world stepped, for the device page's timings. */
void panel_count_frame(Panel *panel, double seconds);

/* Draws the panel over the window's back buffer. */
bool panel_draw(Panel *panel, Error *error);

/* The width in pixels that the open panel covers at the window's right; 0 while it is closed or lies elsewhere. */
int panel_width(const Panel *panel);

/* Finds a visible control, and gives the left, top, width and height of what can be seen of it, in the window's pixels.
 * `name` is "scope/name". */
bool panel_find(const Panel *panel, const char *name, float position[4]);
