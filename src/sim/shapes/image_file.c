#include "sim/shapes/image_file.h"

#include <stb/stb_image.h>
#include <stdlib.h>

#include "core/base/file.h"

enum { LARGEST_FILE = 400 << 20, MOST_PIXELS = 1 << 26 };

bool image_file_read(const char *path, Picture *picture, Error *error)
{
    *picture = (Picture){0};
    size_t size;
    uint8_t *bytes = (uint8_t *)file_read(path, LARGEST_FILE, &size, error);
    if (!bytes) return false;
    int channels;
    const bool is_huge = stbi_info_from_memory(bytes, (int)size, &picture->width, &picture->height, &channels) &&
                         (double)picture->width * picture->height > MOST_PIXELS;
    if (!is_huge)
        picture->rgba = stbi_load_from_memory(bytes, (int)size, &picture->width, &picture->height, &channels, 4);
    free(bytes);
    return picture->rgba || (is_huge ? REFUSE(error, "%s has more than %d pixels", path, MOST_PIXELS)
                                     : REFUSE(error, "%s is damaged, or is no PNG, JPEG, BMP, GIF, TGA or PNM", path));
}
