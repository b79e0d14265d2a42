#include "sim/shapes/image_file.h"

#include <stb/stb_image.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/file.h"

enum { LARGEST_FILE = 400 << 20, MOST_PIXELS = 1 << 26, PNG_HEADER = 24 };

static double big_endian(const uint8_t bytes[4])
{
    return ((bytes[0] * 256.0 + bytes[1]) * 256 + bytes[2]) * 256 + bytes[3];
}

bool image_bytes_read(const uint8_t *bytes, size_t size, const char *path, Picture *picture, Error *error)
{
    *picture = (Picture){0};
    int channels;
    const bool is_png = size >= PNG_HEADER && memcmp(bytes, "\x89PNG", 4) == 0;
    const bool is_known = stbi_info_from_memory(bytes, (int)size, &picture->width, &picture->height, &channels) ||
                          is_png || (size > 1 && bytes[0] == 0xff && bytes[1] == 0xd8);
    /* stb does not tell the size of a PNG that it finds too large. */
    const double pixels =
        is_png ? big_endian(bytes + 16) * big_endian(bytes + 20) : (double)picture->width * picture->height;
    if (is_known && pixels <= MOST_PIXELS)
        picture->rgba = stbi_load_from_memory(bytes, (int)size, &picture->width, &picture->height, &channels, 4);
    if (picture->rgba) return true;
    if (!is_known) return REFUSE(error, "%s is no PNG, JPEG, BMP, GIF, TGA or PNM; save it as one of those", path);
    return pixels > MOST_PIXELS ? REFUSE(error, "%s has more than %d pixels; scale it down", path, MOST_PIXELS)
                                : REFUSE(error, "%s is damaged; copy or save it again", path);
}

bool image_file_read(const char *path, Picture *picture, Error *error)
{
    *picture = (Picture){0};
    size_t size;
    uint8_t *bytes = (uint8_t *)file_read(path, LARGEST_FILE, &size, error);
    const bool good = bytes && image_bytes_read(bytes, size, path, picture, error);
    free(bytes);
    return good;
}
