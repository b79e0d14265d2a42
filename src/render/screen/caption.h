/* Text on a dark card over the window. It is drawn last, so it is never recorded. */
#pragma once

#include "core/base/error.h"

typedef struct Caption Caption;

/* Fails if the system has no font. */
Caption *caption_create(Error *error);
void caption_destroy(Caption *caption);

/* Pixels for each of the window system's units, such as 2 on a dense screen under Wayland. It starts as 1. */
void caption_set_scale(Caption *caption, double scale);
/* Keeps the card within this many pixels of the window's left edge, so that no seam of projectors cuts it. */
void caption_confine(Caption *caption, int width);

/* UTF-8. Lines wrap, and a tab starts a second column. */
bool caption_draw(Caption *caption, const char *text, int window_width, int window_height, Error *error);
