/* Keyboard shortcuts, and files that are dropped on the window. */
#pragma once

#include "app/window/player_state.h"

/* `repeated` marks the auto-repeat of a key that is held down. */
void player_handle_key(Player *player, SDL_Keycode key, bool repeated);
void player_open_file(Player *player, const char *path);
