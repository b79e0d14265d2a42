/* A show in a window, and its frame loop. */
#pragma once

#include "app/window/player_state.h"

/* The player's parts point to one another, so it must not move. Close it whether this fails or not. */
bool player_open(Player *player, const Options *options, Error *error);
/* Returns `good`, unless closing fails or play went on after a failure. */
bool player_close(Player *player, bool good, Error *error);

/* Reads input, takes the steps that are due, and draws one frame. */
bool player_frame(Player *player, Error *error);
