/* From a part's image or text to a picture whose alpha is its shape. */
#pragma once

#include "core/base/picture.h"
#include "core/scene/part.h"

enum { CUTOUT_LONGEST_SIDE = 2048 };

/* Reads a picture file, upright. The caller frees the pixels. NULL stands for still_read. */
typedef bool (*PictureReader)(const char *path, Picture *picture, Error *error);

/* `wants_colours` says that the image's colours will be used, and not only its shape. A larger image is scaled down to
 * CUTOUT_LONGEST_SIDE. `reader` may be NULL. The caller frees the pixels. */
bool cutout_make(const Part *part, bool wants_colours, PictureReader reader, Picture *picture, Error *error);
