/* The last pass before one projector or several: it rotates, mirrors, corrects keystone and blends edges. */
#pragma once

#include "render/gl/gl.h"
#include "render/screen/projector_layout.h"

typedef struct {
    ProjectorSettings settings;
    bool shows_pattern;
    int marked_corner; /* in the pattern: 4 times its projector, plus its place in `settings.corners` */
    /* The window keeps these up to date. */
    int window[2];
    SDL_FRect monitors[MAX_PROJECTORS]; /* as projector_lay_out takes them */
    bool has_monitors;
    GLuint program, pattern_program;
} Projector;

void projector_release(Projector *projector);

/* False if the picture goes into the window as it is. */
bool projector_is_needed(const Projector *projector);
/* For a window of this many pixels. */
ProjectorLayout projector_layout(const Projector *projector, int width, int height);

/* From a place in the window to that in the picture. */
void projector_map(const Projector *projector, double position[2]);

/* Draws a capture into the window's back buffer, and lets 1 - `opacity` of that show through. */
bool projector_show(Projector *projector, const ProjectorLayout *layout, const Texture *picture, double opacity,
                    Error *error);
bool projector_show_pattern(Projector *projector, const ProjectorLayout *layout, Error *error);
