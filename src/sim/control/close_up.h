/* Follows the tallest visitor in an outline, as a camera operator would. */
#pragma once

#include "sim/shapes/shapes.h"

/* Places are in the picture's texels, from its low left. All zeros is a valid start. */
typedef struct {
    float middle, foot, height; /* the height is 0 for nobody */
} Stance;

typedef struct {
    int64_t changes; /* of the stencil, when it was last looked at */
    Stance seen, shown;
} CloseUp;

/* Scales and moves `shape`, the outline's, so that the visitor stands in `room`. `seconds` have passed since the
 * last call, and the scale follows with a lag of `zooming` seconds. */
bool close_up_frame(CloseUp *close_up, const Sdf *outline, const Shape *room, double zooming, double seconds,
                    Shape *shape, Error *error);
