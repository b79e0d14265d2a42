#include "io/video/flat_colours.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"

/* A pixel is a sample of a flat area if the eight pixels round it, REACH away, are within one level of it. A colour
 * needs samples for one part in LEAST_SHARE of the picture. A gentle gradient passes both tests, but unlike a flat
 * colour it has about as many samples of the shades beside it. */
enum { STRIDE = 2, REACH = 2, LEAST_SHARE = 2000, SHADE_LEVELS = 4, PEAK_OVER_SHADES = 4 };

typedef struct {
    uint8_t rgb[3];
    int count;
} Tally;

static bool is_within(const uint8_t *first, const uint8_t *second, int levels)
{
    return abs(first[0] - second[0]) <= levels && abs(first[1] - second[1]) <= levels &&
           abs(first[2] - second[2]) <= levels;
}

int flat_colours_find(const FlatColours *flat, const uint8_t *rgb, int levels)
{
    for (int i = 0; i < flat->count; i++)
        if (is_within(flat->rgb[i], rgb, levels)) return i;
    return -1;
}

static bool lies_flat(const uint8_t *pixel, int width)
{
    for (int y = -REACH; y <= REACH; y += REACH)
        for (int x = -REACH; x <= REACH; x += REACH)
            if (!is_within(pixel, pixel + 4 * ((ptrdiff_t)y * width + x), 1)) return false;
    return pixel[3] > 0;
}

static int by_colour(const void *first, const void *second)
{
    return memcmp(((const Tally *)first)->rgb, ((const Tally *)second)->rgb, 3);
}

static int by_falling_count(const void *first, const void *second)
{
    const int difference = ((const Tally *)second)->count - ((const Tally *)first)->count;
    return difference ? difference : by_colour(first, second);
}

/* Returns the number of tallies, with the commonest colour first. */
static int count_samples(const Picture *picture, Tally *tallies)
{
    int runs = 0, count = 0;
    for (int y = REACH; y < picture->height - REACH; y += STRIDE)
        for (int x = REACH; x < picture->width - REACH; x += STRIDE) {
            const uint8_t *pixel = picture->rgba + 4 * ((size_t)y * picture->width + x);
            if (!lies_flat(pixel, picture->width)) continue;
            if (!runs || memcmp(tallies[runs - 1].rgb, pixel, 3) != 0)
                tallies[runs++] = (Tally){{pixel[0], pixel[1], pixel[2]}, 0};
            tallies[runs - 1].count++;
        }
    qsort(tallies, runs, sizeof *tallies, by_colour);
    for (int i = 0; i < runs; i++)
        if (count && by_colour(&tallies[count - 1], &tallies[i]) == 0)
            tallies[count - 1].count += tallies[i].count;
        else
            tallies[count++] = tallies[i];
    qsort(tallies, count, sizeof *tallies, by_falling_count);
    return count;
}

static bool is_peak(const Tally *tallies, int count, const uint8_t *rgb)
{
    int own = 0, shades = 0;
    for (int i = 0; i < count; i++)
        if (is_within(tallies[i].rgb, rgb, 1))
            own += tallies[i].count;
        else if (is_within(tallies[i].rgb, rgb, SHADE_LEVELS))
            shades += tallies[i].count;
    return own >= PEAK_OVER_SHADES * shades;
}

static void choose(FlatColours *flat, const Tally *tallies, int count, int least)
{
    const FlatColours before = *flat;
    flat->count = 0;
    for (int i = 0; i < count && tallies[i].count >= least && flat->count < MOST_FLAT_COLOURS; i++) {
        if (flat_colours_find(flat, tallies[i].rgb, 2) >= 0) continue;
        const int known = flat_colours_find(&before, tallies[i].rgb, 0);
        if (known >= 0 || is_peak(tallies, count, tallies[i].rgb)) memcpy(flat->rgb[flat->count++], tallies[i].rgb, 3);
    }
}

bool flat_colours_snap(FlatColours *flat, Picture *picture)
{
    const int samples = divide_up(picture->width, STRIDE) * divide_up(picture->height, STRIDE);
    Tally *tallies = malloc(samples * sizeof *tallies);
    if (!tallies) return false;
    choose(flat, tallies, count_samples(picture, tallies), max_int(4, samples / LEAST_SHARE));
    free(tallies);

    int visible = 0, snapped = 0;
    for (uint8_t *pixel = picture->rgba; pixel < picture->rgba + picture_bytes(picture); pixel += 4) {
        const int index = pixel[3] ? flat_colours_find(flat, pixel, 1) : -1;
        if (index >= 0) memcpy(pixel, flat->rgb[index], 3);
        visible += pixel[3] > 0;
        snapped += index >= 0;
    }
    flat->share = (double)snapped / max_int(visible, 1);
    return true;
}
