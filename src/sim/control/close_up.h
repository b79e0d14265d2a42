/* Follows the tallest visitor in an outline, as a camera operator would. */
#pragma once

#include "sim/shapes/shapes.h"

/* Where a visitor stands, in the outline's texels from its lower left corner. */
typedef struct {
    float middle, foot, height; /* the height is 0 for nobody */
} VisitorBounds;

/* All zeros is a valid start. */
typedef struct {
    int64_t changes;                  /* the outline's count of changes when it was last searched */
    VisitorBounds detected, smoothed; /* the second follows the first with a lag */
} CloseUp;

/* Scales and moves the outline's `shape`, so that the visitor stands on the floor of `box` and nearly fills its height.
 * `seconds` have passed since the last call, and the scale follows with a lag of `zooming` seconds. */
void close_up_frame(CloseUp *close_up, const Outline *outline, const Shape *box, double zooming, double seconds,
                    Shape *shape);
