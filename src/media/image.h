/* Still pictures in files. */
#pragma once

#include "base/error.h"
#include "base/picture.h"

/* Reads a picture in any format that FFmpeg knows, upright. The caller frees picture->rgba. */
bool image_read(const char *path, Picture *picture, Error *error);

/* The file appears whole or not at all. */
bool image_write_png(const char *path, const Picture *picture, bool with_alpha, Error *error);
