#include "sim/shapes/cutout.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "sim/shapes/lettering.h"
#include "sim/shapes/still.h"

/* Colours count by their alpha, so that what is clear leaves no fringe. */
static void average_block(const Picture *from, int left, int top, int times, uint8_t to[4])
{
    double sums[4] = {0}, count = 0;
    for (int y = top; y < min_int(top + times, from->height); y++)
        for (int x = left; x < min_int(left + times, from->width); x++, count++) {
            const uint8_t *pixel = from->rgba + 4 * ((size_t)y * (size_t)from->width + (size_t)x);
            for (int k = 0; k < 4; k++) sums[k] += pixel[k] * (k < 3 ? pixel[3] + 1e-3 : 1);
        }
    for (int k = 0; k < 4; k++) to[k] = (uint8_t)lround(sums[k] / (k < 3 ? sums[3] + 1e-3 * count : count));
}

/* In place: a block is read before anything that it holds is written over. */
static void shrink(Picture *picture)
{
    const int times = divide_up(max_int(picture->width, picture->height), CUTOUT_LONGEST_SIDE);
    if (times == 1) return;
    const Picture small = {divide_up(picture->width, times), divide_up(picture->height, times), picture->rgba};
    for (int y = 0; y < small.height; y++)
        for (int x = 0; x < small.width; x++)
            average_block(picture, x * times, y * times, times, small.rgba + 4 * (y * small.width + x));
    *picture = small;
    uint8_t *kept = realloc(picture->rgba, picture_bytes(picture));
    if (kept) picture->rgba = kept;
}

static double brightness(const uint8_t *pixel)
{
    return 0.2126 * pixel[0] + 0.7152 * pixel[1] + 0.0722 * pixel[2];
}

typedef struct {
    double darkest, brightest, border; /* the last is the mean along the edges */
    bool has_alpha;
} Tones;

static Tones find_tones(const Picture *picture)
{
    Tones tones = {255, 0, 0, false};
    double border_pixels = 0;
    const uint8_t *pixel = picture->rgba;
    for (int y = 0; y < picture->height; y++)
        for (int x = 0; x < picture->width; x++, pixel += 4) {
            const double level = brightness(pixel);
            tones.darkest = level < tones.darkest ? level : tones.darkest;
            tones.brightest = level > tones.brightest ? level : tones.brightest;
            tones.has_alpha |= pixel[3] < 128;
            if (x > 0 && y > 0 && x < picture->width - 1 && y < picture->height - 1) continue;
            tones.border += (level - tones.border) / ++border_pixels;
        }
    return tones;
}

static Mask usual_mask(Tones tones, bool wants_colours)
{
    if (tones.has_alpha) return MASK_ALPHA;
    if (wants_colours || tones.brightest - tones.darkest < 8) return MASK_WHOLE;
    return tones.border > (tones.darkest + tones.brightest) / 2 ? MASK_DARK : MASK_BRIGHT;
}

/* Brightness is stretched to the image's own range, so that a scan on grey paper serves as well as a clean drawing. */
static void apply_mask(Picture *picture, int wish, bool wants_colours)
{
    Tones tones = find_tones(picture);
    const Mask mask = wish < 0 ? usual_mask(tones, wants_colours) : (Mask)wish;
    if (tones.brightest - tones.darkest < 8) tones.darkest = 0, tones.brightest = 255;
    for (uint8_t *pixel = picture->rgba; pixel < picture->rgba + picture_bytes(picture); pixel += 4) {
        const double level = (brightness(pixel) - tones.darkest) / (tones.brightest - tones.darkest);
        if (mask == MASK_WHOLE) pixel[3] = 255;
        if (mask == MASK_BRIGHT || mask == MASK_DARK)
            pixel[3] = (uint8_t)(pixel[3] * (mask == MASK_BRIGHT ? level : 1 - level) + 0.5);
    }
}

bool cutout_make(const Part *part, bool wants_colours, PictureReader reader, Picture *picture, Error *error)
{
    if (!part->image[0]) return lettering_draw(part->text, part->font, picture, error);
    if (!(reader ? reader : still_read)(part->image, picture, error)) return false;
    shrink(picture);
    apply_mask(picture, part->mask, wants_colours);
    return true;
}
