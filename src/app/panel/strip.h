/* A kiosk's strip along the foot of the screen, from which visitors choose a scene and its colours, and take a picture.
 * It leads nowhere else. */
#pragma once

#include "app/panel/panel_state.h"

/* Reads --strip, and lists its scenes. */
bool strip_open(Panel *panel, Error *error);

/* Gives the strip its scale, and returns its area in a window of this size. */
Area strip_place(Panel *panel, const float window[2]);

void strip_lay_out(Panel *panel);
