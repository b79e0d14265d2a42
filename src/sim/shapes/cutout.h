/* Turns a part's image or text into an RGBA picture whose alpha channel is the part's shape. */
#pragma once

#include "core/base/picture.h"
#include "core/scene/part.h"

enum { CUTOUT_LONGEST_SIDE = 2048 };

/* Reads an image file, top row first. The caller frees the pixels. */
typedef bool (*PictureReader)(const char *path, Picture *picture, Error *error);

/* `wants_colours` says that the image's colours will be used, and not only its shape. A larger image is scaled down
 * to CUTOUT_LONGEST_SIDE. A `reader` of NULL means image_file_read. The caller frees the pixels. */
bool cutout_make(const Part *part, bool wants_colours, PictureReader reader, Picture *picture, Error *error);
