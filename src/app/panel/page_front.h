/* The page that the panel opens on: pictures of the scenes, and under them the knobs of the one that plays. */
#pragma once

#include "app/panel/panel_state.h"

/* Lists the scenes anew, and shows the knobs. Call it between frames. */
void front_page_refresh(Panel *panel);

/* Lays out the whole panel. */
void front_page(Panel *panel);
