/* Draws a frame of the window: the fluid, then the caption and the panel over it. */
#pragma once

#include "app/window/player_state.h"

/* The recording and the peers get the picture too, without the caption and the panel. */
bool player_draw(Player *player, bool has_stepped, Error *error);

/* Writes all that the window has to say: help, the notice, and lasting faults. The text may be empty. */
void player_caption(Player *player, char *text, size_t size);
