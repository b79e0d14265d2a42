/* Rotates, mirrors and keystone-corrects the picture on its way to a projector. */
#pragma once

#include <cglm/cglm.h>

#include "render/gl/gl.h"

typedef struct {
    bool is_active, is_sideways;
    mat3 to_picture; /* the homography from the window; both run from 0 to 1, from the top left */
    GLuint program;
} Projector;

/* `flip` has a bit for x and one for y. `corners` may be NULL, or names four places clockwise from the top left. */
bool projector_aim(Projector *projector, int quarter_turns, int flip, const char *corners, Error *error);
void projector_release(Projector *projector);

/* From a place in the window to that in the picture. */
void projector_map(const Projector *projector, double position[2]);

/* Draws a capture into the window's back buffer, and lets 1 - `opacity` of that show through. */
bool projector_show(Projector *projector, const Texture *picture, int width, int height, double opacity, Error *error);
