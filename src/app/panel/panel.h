/* The control panel. It is drawn over the window's picture only, so no recording or screenshot has it. */
#pragma once

#include <SDL.h>

#include "app/runtime/source.h"

typedef struct Panel Panel;

/* It starts hidden, behind a button in the corner. The window's OpenGL context must be current in every call. */
Panel *panel_create(Source *source, SDL_Window *window, Error *error);
void panel_destroy(Panel *panel);

void panel_toggle(Panel *panel);
bool panel_is_open(const Panel *panel);

/* True if the event was the panel's. What it asks for is done at once, and a refusal is shown in the panel. */
bool panel_hear(Panel *panel, const SDL_Event *event);

/* What the window's buttons show. */
typedef struct {
    bool is_paused, is_recording;
} Transport;

/* Call it once a frame, after the events. Gives whether the panel now looks otherwise. */
bool panel_update(Panel *panel, Transport transport);

/* The key that a button stands for, once for each press; else SDLK_UNKNOWN. */
SDL_Keycode panel_take_key(Panel *panel);

/* Tells of a frame in which the world stepped, for the stages' times. */
void panel_count_frame(Panel *panel, double seconds);

/* Over the window's back buffer. */
bool panel_draw(Panel *panel, Error *error);

/* The pixels at the window's right that it covers while open. */
int panel_width(const Panel *panel);

/* Where a control that can be seen lies in the window, in pixels: left, top, width, height. `name` is as in Spot. */
bool panel_find(const Panel *panel, const char *name, float position[4]);
