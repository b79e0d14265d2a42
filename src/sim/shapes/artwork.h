/* A logo's file or text as a picture to be printed: without its white ground or its margins, and with enough pixels. */
#pragma once

#include "sim/shapes/cutout.h"

/* As cutout_make, for an emitter that heals. The alpha is not only a shape, and translucent parts keep their colours.
 * A picture without any ink is refused. */
bool artwork_make(const Part *part, PictureReader reader, Picture *picture, Error *error);

/* Whether nearly all of the picture has this linear colour, so that it would not show on such a ground. */
bool artwork_vanishes_on(const Picture *picture, const double ground[3]);
