/* Where in the window the panel lies, and how large its controls are. */
#pragma once

#include "app/panel/panel_state.h"

/* Brings the router's geometry and the layout's scale up to date. */
void panel_place(Panel *panel);

/* In full screen the corner's button stays away from visitors. A finger that rests on its place brings it, for those
 * who have no keyboard. */
void panel_watch_corner(Panel *panel, const SDL_Event *event);
