/* Finds the smooth warp that makes two moving pictures meet halfway: the first at p - v looks like
 * the second at p + v. Unlike optical flow between frames, it is for pictures that match only roughly, so it is coarse,
 * bounded, and changes slowly from frame to frame. */
#pragma once

#include "io/video/plane.h"

typedef struct {
    Plane shift[2]; /* v along x and y, in cells */
    Plane solved[2], blurred[2][3], warped[2], sums[5], damping;
    bool has_begun;
} Alignment;

/* False if memory ran out. Release it either way. */
bool alignment_init(Alignment *alignment, int width, int height);
void alignment_release(Alignment *alignment);

/* Takes the colours of both pictures' next frame. No shift is longer than `longest` cells. */
void alignment_update(Alignment *alignment, Plane (*pictures)[3], float longest);
