#include "sim/shapes/cutout.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "sim/shapes/image_file.h"
#include "sim/shapes/text_raster.h"

/* A box filter over a block of `factor` pixels a side. Colours are weighted by alpha, so that transparent pixels
 * leave no fringe. */
static void average_block(const Picture *from, int left, int top, int factor, uint8_t to[4])
{
    double sums[4] = {0}, count = 0;
    for (int y = top; y < min_int(top + factor, from->height); y++)
        for (int x = left; x < min_int(left + factor, from->width); x++, count++) {
            const uint8_t *pixel = from->rgba + 4 * ((size_t)y * (size_t)from->width + (size_t)x);
            for (int k = 0; k < 4; k++) sums[k] += pixel[k] * (k < 3 ? pixel[3] + 1e-3 : 1);
        }
    for (int k = 0; k < 4; k++) to[k] = (uint8_t)lround(sums[k] / (k < 3 ? sums[3] + 1e-3 * count : count));
}

/* Works in place, which is safe because each block is read before any of its pixels is overwritten. */
void cutout_shrink(Picture *picture, int factor)
{
    if (factor == 1) return;
    const Picture small = {divide_up(picture->width, factor), divide_up(picture->height, factor), picture->rgba};
    for (int y = 0; y < small.height; y++)
        for (int x = 0; x < small.width; x++)
            average_block(picture, x * factor, y * factor, factor, small.rgba + 4 * (y * small.width + x));
    *picture = small;
    uint8_t *kept = realloc(picture->rgba, picture_bytes(picture));
    if (kept) picture->rgba = kept;
}

/* Luma, with the weights of BT.709. */
static double brightness(const uint8_t *pixel)
{
    return 0.2126 * pixel[0] + 0.7152 * pixel[1] + 0.0722 * pixel[2];
}

typedef struct {
    double darkest, brightest, border; /* `border` is the mean along the edges */
    bool has_alpha;
} BrightnessRange;

static BrightnessRange brightness_range(const Picture *picture)
{
    BrightnessRange range = {255, 0, 0, false};
    double border_pixels = 0;
    const uint8_t *pixel = picture->rgba;
    for (int y = 0; y < picture->height; y++)
        for (int x = 0; x < picture->width; x++, pixel += 4) {
            const double level = brightness(pixel);
            range.darkest = level < range.darkest ? level : range.darkest;
            range.brightest = level > range.brightest ? level : range.brightest;
            range.has_alpha |= pixel[3] < 128;
            if (x > 0 && y > 0 && x < picture->width - 1 && y < picture->height - 1) continue;
            range.border += (level - range.border) / ++border_pixels;
        }
    return range;
}

/* Guesses which pixels are the shape: those that are opaque, or else those that contrast with the image's border. */
static Mask default_mask(BrightnessRange range, bool wants_colours)
{
    if (range.has_alpha) return MASK_ALPHA;
    if (wants_colours || range.brightest - range.darkest < 8) return MASK_WHOLE;
    return range.border > (range.darkest + range.brightest) / 2 ? MASK_DARK : MASK_BRIGHT;
}

/* Brightness is stretched to the image's own range, so that a scan on grey paper serves as well as a clean drawing. */
Mask cutout_apply_mask(Picture *picture, int requested, bool wants_colours)
{
    BrightnessRange range = brightness_range(picture);
    const Mask mask = requested < 0 ? default_mask(range, wants_colours) : (Mask)requested;
    if (range.brightest - range.darkest < 8) {
        range.darkest = 0;
        range.brightest = 255;
    }
    for (uint8_t *pixel = picture->rgba; pixel < picture->rgba + picture_bytes(picture); pixel += 4) {
        const double level = (brightness(pixel) - range.darkest) / (range.brightest - range.darkest);
        if (mask == MASK_WHOLE) pixel[3] = 255;
        if (mask == MASK_BRIGHT || mask == MASK_DARK)
            pixel[3] = (uint8_t)(pixel[3] * (mask == MASK_BRIGHT ? level : 1 - level) + 0.5);
    }
    return mask;
}

/* Takes a neighbour's colour if that comes from nearer. `gaps` count the steps from each pixel to the shape. */
static void take_nearer(Picture *picture, uint16_t *gaps, int at, int neighbour)
{
    if (gaps[neighbour] + 1 >= gaps[at]) return;
    gaps[at] = (uint16_t)(gaps[neighbour] + 1);
    memcpy(picture->rgba + 4 * at, picture->rgba + 4 * neighbour, 3);
}

/* Gives each pixel outside the shape the colour of the nearest one inside, in two sweeps. Kernels sample colours at
 * and beyond the edge, where they would otherwise find whatever the transparent pixels hide. */
static bool bleed_colours(Picture *picture, Error *error)
{
    const int width = picture->width, count = width * picture->height;
    uint16_t *gaps = calloc((size_t)count, sizeof *gaps);
    if (!gaps) return OUT_OF_MEMORY(error);
    for (int at = 0; at < count; at++) {
        gaps[at] = picture->rgba[4 * at + 3] < 128 ? UINT16_MAX : 0;
        if (at % width) take_nearer(picture, gaps, at, at - 1);
        if (at >= width) take_nearer(picture, gaps, at, at - width);
    }
    for (int at = count - 1; at >= 0; at--) {
        if ((at + 1) % width) take_nearer(picture, gaps, at, at + 1);
        if (at + width < count) take_nearer(picture, gaps, at, at + width);
    }
    free(gaps);
    return true;
}

bool cutout_make(const Part *part, bool wants_colours, PictureReader reader, Picture *picture, Error *error)
{
    if (!part->image[0]) return text_rasterise(part->text, part->font, picture, error);
    *picture = (Picture){0};
    if (!(reader ? reader : image_file_read)(part->image, picture, error)) return false;
    cutout_shrink(picture, divide_up(max_int(picture->width, picture->height), CUTOUT_LONGEST_SIDE));
    if (cutout_apply_mask(picture, part->mask, wants_colours) != MASK_ALPHA || !wants_colours ||
        bleed_colours(picture, error))
        return true;
    free(picture->rgba);
    *picture = (Picture){0};
    return false;
}
