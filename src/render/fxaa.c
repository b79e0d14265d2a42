/* After Lottes (2009): a pixel at an edge becomes the mean of two bilinear taps along that edge. */
#include "render/fxaa.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "render/optics.h"

enum { RUN = 8, BORDER = 2, LEAST_CONTRAST = 28 }; /* pixels tried at once; pixels left alone; levels of 255 */

static bool has_contrast(const uint8_t *pixels, ptrdiff_t row)
{
    uint8_t most = 0;
    for (int i = 0; i < 4 * RUN; i++) {
        const uint8_t across = (uint8_t)abs(pixels[i + 4] - pixels[i - 4]);
        const uint8_t down = (uint8_t)abs(pixels[i + row] - pixels[i - row]);
        most = across > most ? across : most;
        most = down > most ? down : most;
    }
    return most > LEAST_CONTRAST;
}

/* Red and green stand in for brightness. Alpha counts too, so that the edge of a transparent picture is found. */
static int luma(const uint8_t *pixel)
{
    return pixel[0] + 2 * pixel[1] + pixel[3];
}

/* Adds 256 times the colour at `sign` × `offset`. The offset is in 16ths of a pixel, and under BORDER pixels. */
static inline void add_tap(int sum[4], const uint8_t *pixel, ptrdiff_t row, const int offset[2], int sign)
{
    const int x = sign * offset[0] + 16 * BORDER, y = sign * offset[1] + 16 * BORDER, right = x % 16, down = y % 16;
    const uint8_t *first = pixel + (y / 16 - BORDER) * row + 4 * (ptrdiff_t)(x / 16 - BORDER);
    for (int i = 0; i < 4; i++)
        sum[i] += (16 - down) * ((16 - right) * first[i] + right * first[i + 4]) +
                  down * ((16 - right) * first[i + row] + right * first[i + row + 4]);
}

static void smooth_pixel(uint8_t *to, const uint8_t *pixel, ptrdiff_t row)
{
    const int across = luma(pixel + 4) - luma(pixel - 4), down = luma(pixel + row) - luma(pixel - row);
    if (abs(across) + abs(down) < 3 * LEAST_CONTRAST) return;
    const int falling = luma(pixel + row + 4) - luma(pixel - row - 4);
    const int rising = luma(pixel - row + 4) - luma(pixel + row - 4);
    const int along[2] = {-(2 * down + falling - rising), 2 * across + falling + rising};
    const float scale = 7 / (float)(min_int(abs(along[0]), abs(along[1])) + 8);
    const float reach = lesser(scale, 22 / (float)(max_int(abs(along[0]), abs(along[1])) + 1));
    const int offset[2] = {(int)(reach * (float)along[0]), (int)(reach * (float)along[1])};
    int sum[4] = {256, 256, 256, 256};
    add_tap(sum, pixel, row, offset, 1);
    add_tap(sum, pixel, row, offset, -1);
    for (int i = 0; i < 4; i++) to[i] = (uint8_t)(sum[i] / 512);
}

void fxaa_apply(Picture *to, const Picture *from)
{
    ASSERT(to->width == from->width && to->height == from->height);
    memcpy(to->rgba, from->rgba, picture_bytes(from));
    const ptrdiff_t row = 4 * (ptrdiff_t)from->width;
    const int last_run = from->width - BORDER - RUN;
    for (int y = BORDER; y < from->height - BORDER && last_run >= BORDER; y++)
        for (int x = BORDER; x < last_run + RUN; x += RUN) {
            const ptrdiff_t start = y * row + 4 * (ptrdiff_t)min_int(x, last_run);
            if (!has_contrast(from->rgba + start, row)) continue;
            for (int i = 0; i < 4 * RUN; i += 4) smooth_pixel(to->rgba + start + i, from->rgba + start + i, row);
        }
}
