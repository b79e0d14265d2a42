/* The library's own reader of pictures: PNG, JPEG, BMP, GIF, TGA and PNM. The program has FFmpeg's instead. */
#pragma once

#include "core/base/error.h"
#include "core/base/picture.h"

/* A PictureReader. It does not heed EXIF's turn. */
bool still_read(const char *path, Picture *picture, Error *error);
