/* Still pictures in files. */
#pragma once

#include "core/base/error.h"
#include "core/base/picture.h"
#include "io/video/image_limits.h"

/* Reads a picture in any format that FFmpeg knows, upright. The caller frees picture->rgba. */
bool image_read(const char *path, Picture *picture, Error *error);

/* Tells a video from a still picture, and refuses what is neither. */
bool image_probe(const char *path, bool *moves, Error *error);

/* The file appears whole or not at all. */
bool image_write_png(const char *path, const Picture *picture, bool with_alpha, Error *error);
