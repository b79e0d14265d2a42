/* Turns a part's image or text into an RGBA picture whose alpha channel is the part's shape. */
#pragma once

#include "core/base/picture.h"
#include "core/scene/part.h"

enum { CUTOUT_LONGEST_SIDE = 2048 };

/* Reads an image file, top row first. The caller frees the pixels. On entry `picture->width` is 0, or the pixels that a
 * vector drawing is to have along its longer side. */
typedef bool (*PictureReader)(const char *path, Picture *picture, Error *error);

/* `wants_colours` says that the image's colours will be used, and not only its shape. A larger image is scaled down
 * to CUTOUT_LONGEST_SIDE. A `reader` of NULL means image_file_read. The caller frees the pixels. */
bool cutout_make(const Part *part, bool wants_colours, PictureReader reader, Picture *picture, Error *error);

/* Averages blocks of `factor` pixels a side. */
void cutout_shrink(Picture *picture, int factor);
/* Writes the shape into alpha, and returns the mask used. `requested` is a Mask, or negative for the default. */
Mask cutout_apply_mask(Picture *picture, int requested, bool wants_colours);
