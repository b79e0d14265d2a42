/* Still pictures in files. */
#pragma once

#include "core/base/error.h"
#include "core/base/picture.h"
#include "io/video/image_limits.h"

/* Reads a picture in any format that FFmpeg knows, upright. The caller frees picture->rgba. An SVG is drawn
 * with as many pixels as a shape can have. */
bool image_read(const char *path, Picture *picture, Error *error);

/* The same as a PictureReader: unless `picture->width` is 0 on entry, an SVG's longer side gets that many pixels. */
bool image_read_shape(const char *path, Picture *picture, Error *error);

/* The same, but an SVG is drawn just large enough to cover `width` by `height` pixels, and sets `*is_drawn`. */
bool image_read_to_cover(const char *path, int width, int height, Picture *picture, bool *is_drawn, Error *error);

/* Tells a video from a still picture, and refuses what is neither. */
bool image_probe(const char *path, bool *moves, Error *error);

/* The file appears whole or not at all. */
bool image_write_png(const char *path, const Picture *picture, bool with_alpha, Error *error);
