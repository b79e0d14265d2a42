/* The library's own image reader, on stb_image: PNG, JPEG, BMP, GIF, TGA and PNM. The program uses FFmpeg instead. */
#pragma once

#include "core/base/error.h"
#include "core/base/picture.h"

/* A PictureReader. It ignores the EXIF orientation. */
bool image_file_read(const char *path, Picture *picture, Error *error);
/* The same for a file's bytes. `path` names it in messages. */
bool image_bytes_read(const uint8_t *bytes, size_t size, const char *path, Picture *picture, Error *error);
