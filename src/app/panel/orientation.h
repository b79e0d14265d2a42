/* How the panel is turned and mirrored in the window, so that it stands as the picture does. */
#pragma once

#include "app/panel/area.h"

/* All zeros is upright. The fields are as --rotate and --flip. */
typedef struct {
    int quarter_turns, flip;
} Orientation;

/* These two map a position that runs from 0 to 1, from the top left. */
void orientation_from_window(Orientation orientation, float position[2]);
void orientation_to_window(Orientation orientation, float position[2]);

/* Where an area lies in the window's pixels. `upright` is the window's size as the panel sees it. */
Area orientation_place(Orientation orientation, const float upright[2], Area area);

/* The map from the pixels of an upright image of this size to those of the turned one. */
GuiTransform orientation_transform(Orientation orientation, float width, float height);
