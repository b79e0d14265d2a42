/* Draws a frame of the window: the fluid, then the caption and the panel over it. */
#pragma once

#include "app/window/player_state.h"

/* Queues the kernels and transfers that bring the picture up to date with the world. */
bool player_prepare_picture(Player *player, Error *error);
/* Waits for those, draws and swaps. The recording gets the picture too, without the caption and the panel, and so do
 * the peers if it `shows_new_steps`. */
bool player_show_picture(Player *player, bool shows_new_steps, Error *error);

/* Writes all that the window has to say: help, the notice, and lasting faults. The text may be empty. */
void player_caption(Player *player, char *text, size_t size);
