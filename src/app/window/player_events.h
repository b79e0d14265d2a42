/* Routes the window's events. The panel has the first claim, then the view controls, then the pointers and the keys. */
#pragma once

#include "app/window/player_state.h"

/* Handles every event that waits in SDL's queue. */
void player_poll_events(Player *player, double now);
