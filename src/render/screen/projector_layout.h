/* The geometry of a wall of projectors:
 *
 *   window ─► a projector's output ─► its part of the picture ─► the picture
 *          area                homography                  shift
 *
 * Each of the four runs from 0 to 1, from its top left. Neighbouring parts overlap, and are blended there. */
#pragma once

#include <SDL_rect.h>
#include <stdbool.h>

enum { MAX_PROJECTORS = 16 };
static const double most_overlap = 0.5; /* of a part, so that no more than two meet along an axis */
static const float farthest_corner = 4; /* outputs from the output's top left */

typedef struct {
    double width; /* as a share of a part, or in its pixels */
    bool in_pixels;
} Overlap;

/* All that an artist sets, as plain data. It may change between any two frames. Projectors count in reading order, as
 * visitors see the wall. */
typedef struct {
    int grid[2];                         /* columns and rows */
    Overlap overlap[2];                  /* of columns, and of rows */
    float corners[MAX_PROJECTORS][4][2]; /* where each part is pinned in its output, clockwise from the top left */
    int quarter_turns, flip;             /* of each output; a bit for x and one for y */
    double gamma;
} ProjectorSettings;

typedef struct {
    SDL_Rect area;                        /* in the window's pixels; empty while the projector is absent */
    float to_part[3][3], to_output[3][3]; /* as in core/base/homography.h */
    int cell[2];                          /* its column and row */
} ProjectorOutput;

/* What follows from the settings for one window. Sizes are in pixels. */
typedef struct {
    int window[2], picture[2], part[2], overlap[2];
    bool is_overlap_cut; /* it was given in pixels, and these were too many for this window */
    ProjectorOutput outputs[MAX_PROJECTORS];
    int count;
} ProjectorLayout;

/* One projector, or this many with no overlap, and with their corners in those of their outputs. */
ProjectorSettings projector_settings(int columns, int rows);

static inline int projector_count(const ProjectorSettings *settings)
{
    return settings->grid[0] * settings->grid[1];
}

/* Whether these corners can be pinned: they run clockwise round a convex shape, not too far from the output. */
bool corners_are_usable(float corners[4][2]);

/* Turns a position in an output, or at its corners, into that in a part which is not pinned. */
void projector_orient(const ProjectorSettings *settings, float position[2]);

/* `monitors` gives each output's area as shares of the window. If it is NULL, the window is divided evenly, as a
 * splitter box divides its input. */
ProjectorLayout projector_lay_out(const ProjectorSettings *settings, const SDL_FRect *monitors, int width, int height);

/* The projector whose output holds this position in the window, or else the nearest. */
int layout_output_at(const ProjectorLayout *layout, const double position[2]);
/* From a position in the window to that in the picture. Beside a pinned part, it gives that part's edge. */
void layout_to_picture(const ProjectorLayout *layout, double position[2]);
/* From a position in the picture to that in the window, by the projector that has most of the light there. */
void layout_to_window(const ProjectorLayout *layout, double position[2]);
