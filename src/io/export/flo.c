#include "io/export/flo.h"

#include <stdint.h>

#include "core/base/file.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, ".flo is little-endian");

bool flo_write(const char *path, const float *motion, int width, int height, Error *error)
{
    const struct {
        char tag[4];
        int32_t width, height;
    } head = {{'P', 'I', 'E', 'H'}, width, height};
    return file_write(path, &head, sizeof head, motion, (size_t)width * (size_t)height * 2 * sizeof *motion, error);
}
