#include "sim/shapes/artwork.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/base/srgb.h"
#include "sim/shapes/enlarge.h"
#include "sim/shapes/image_file.h"
#include "sim/shapes/text_raster.h"

/* In pixels. A long word mark may be longer than a cutout, since it is shown across a wall. */
enum {
    LONGEST_SIDE = 4096,
    MOST_PIXELS = 3 << 20,
    LARGEST_PAGE = 7168,
    EDGE_REACH = 2,
    FEWEST_IN_PATCH = 6,
    TEXT_EM = 1024
};
/* In levels of 255. */
enum { FAINTEST_ALPHA = 4, DARKEST_GROUND = 235, GROUND_NOISE = 6, STRONGEST_RINGING = 64, LEAST_CONTRAST = 20 };

typedef struct {
    bool is_white; /* else the ground is what is transparent, if anything is */
    uint8_t rgb[3];
} Ground;

typedef struct {
    int left, top, width, height;
} Bounds;

static uint8_t *pixel_at(const Picture *picture, int x, int y)
{
    return picture->rgba + 4 * ((size_t)y * (size_t)picture->width + (size_t)x);
}

static int contrast(const uint8_t *a, const uint8_t *b)
{
    return max_int(abs(a[0] - b[0]), max_int(abs(a[1] - b[1]), abs(a[2] - b[2])));
}

static bool is_ground(const uint8_t *pixel, Ground ground)
{
    return pixel[3] < FAINTEST_ALPHA || (ground.is_white && contrast(pixel, ground.rgb) <= GROUND_NOISE);
}

/* An opaque picture has a white ground if a third of its border has the colour of a white corner. A tightly cropped
 * logo touches the rest. Any other ground stays, since the logo may be invisible without it. */
static Ground find_ground(const Picture *picture)
{
    const int right = picture->width - 1, bottom = picture->height - 1;
    if (picture_has_alpha(picture)) return (Ground){0};
    for (int corner = 0; corner < 4; corner++) {
        const uint8_t *rgb = pixel_at(picture, corner % 2 * right, corner / 2 * bottom);
        if (min_int(rgb[0], min_int(rgb[1], rgb[2])) < DARKEST_GROUND) continue;
        const Ground ground = {true, {rgb[0], rgb[1], rgb[2]}};
        int alike = 0;
        for (int x = 0; x <= right; x++)
            alike += is_ground(pixel_at(picture, x, 0), ground) + is_ground(pixel_at(picture, x, bottom), ground);
        for (int y = 0; y <= bottom; y++)
            alike += is_ground(pixel_at(picture, 0, y), ground) + is_ground(pixel_at(picture, right, y), ground);
        if (3 * alike >= picture->width + picture->height) return ground;
    }
    return (Ground){0};
}

/* With a margin for the soft edge. The width is 0 if there is no ink. */
static Bounds ink_bounds(const Picture *picture, Ground ground)
{
    int left = picture->width, right = -1, top = picture->height, bottom = -1;
    for (int y = 0; y < picture->height; y++) {
        int first = 0, last = picture->width - 1;
        while (first <= last && is_ground(pixel_at(picture, first, y), ground)) first++;
        if (first > last) continue;
        while (is_ground(pixel_at(picture, last, y), ground)) last--;
        left = min_int(left, first - 1);
        right = max_int(right, last + 1);
        top = min_int(top, y - 1);
        bottom = y + 1;
    }
    if (right < 0) return (Bounds){0};
    left = max_int(left, 0);
    top = max_int(top, 0);
    return (Bounds){left, top, min_int(right + 1, picture->width) - left, min_int(bottom + 1, picture->height) - top};
}

static void crop(Picture *picture, Bounds bounds)
{
    const Picture cropped = {bounds.width, bounds.height, picture->rgba};
    for (int y = 0; y < bounds.height; y++)
        memmove(pixel_at(&cropped, 0, y), pixel_at(picture, bounds.left, bounds.top + y), 4 * (size_t)bounds.width);
    *picture = cropped;
}

/* How much the picture may be enlarged; below 1, how much it must shrink. */
static double room_for(int width, int height)
{
    return fmin((double)LONGEST_SIDE / max_int(width, height), sqrt((double)MOST_PIXELS / width / height));
}

/* A pixel near the ground is a blend of that and the strongest ink nearby: C = a F + (1 - a) ground. A pale pixel
 * with few like it is the ringing of a JPEG, and gets the least alpha. */
static void unmix_pixel(const Picture *picture, int x, int y, Ground ground, uint8_t to[4])
{
    int strongest = 0, alike = 0;
    bool is_at_edge = false;
    for (int row = max_int(y - EDGE_REACH, 0); row <= min_int(y + EDGE_REACH, picture->height - 1); row++)
        for (int column = max_int(x - EDGE_REACH, 0); column <= min_int(x + EDGE_REACH, picture->width - 1); column++) {
            const int strength = contrast(pixel_at(picture, column, row), ground.rgb);
            strongest = max_int(strongest, strength);
            is_at_edge |= strength <= GROUND_NOISE;
            alike += strength > GROUND_NOISE && contrast(pixel_at(picture, column, row), to) <= 1;
        }
    if (!is_at_edge) return;
    if (strongest < STRONGEST_RINGING && alike < FEWEST_IN_PATCH) strongest = 255;
    const double alpha = (double)contrast(to, ground.rgb) / strongest;
    for (int k = 0; k < 3; k++) to[k] = (uint8_t)lround(clamp(ground.rgb[k] + (to[k] - ground.rgb[k]) / alpha, 0, 255));
    to[3] = (uint8_t)lround(to[3] * alpha);
}

/* Makes the ground transparent, and leaves no white fringe. */
static bool remove_ground(Picture *picture, Ground ground, Error *error)
{
    const Picture keyed = {picture->width, picture->height, calloc(picture_bytes(picture), 1)};
    if (!keyed.rgba) return OUT_OF_MEMORY(error);
    for (int y = 0; y < keyed.height; y++)
        for (int x = 0; x < keyed.width; x++)
            if (!is_ground(pixel_at(picture, x, y), ground))
                unmix_pixel(picture, x, y, ground, memcpy(pixel_at(&keyed, x, y), pixel_at(picture, x, y), 4));
    free(picture->rgba);
    *picture = keyed;
    return true;
}

/* `page` is the pixels along a drawing's longer side, or 0. */
static bool read_ink(const Part *part, PictureReader reader, int page, Picture *picture, Ground *ground, Bounds *ink,
                     Error *error)
{
    free(picture->rgba);
    *picture = (Picture){.width = page};
    if (!reader(part->image, picture, error)) return false;
    if (part->mask >= 0) cutout_apply_mask(picture, part->mask, true);
    *ground = part->mask >= 0 ? (Ground){0} : find_ground(picture);
    *ink = ink_bounds(picture, *ground);
    return ink->width > 0 ||
           REFUSE(error, "%s is blank: all of it is %s", part->image,
                  ground->is_white ? "white; `mask = whole` keeps that"
                                   : "transparent. An SVG must hold its pictures, and not link to them");
}

static bool is_drawing(const char *path)
{
    const char *suffix = strrchr(path, '.');
    return suffix && strcasecmp(suffix, ".svg") == 0;
}

static bool read_artwork(const Part *part, PictureReader reader, Picture *picture, Error *error)
{
    Ground ground;
    Bounds ink;
    if (!read_ink(part, reader, 0, picture, &ground, &ink, error)) return false;
    /* A logo may be a small part of its page, which is then drawn again and larger. */
    const double zoom = 0.98 * room_for(ink.width, ink.height);
    const int page = (int)fmin(zoom * max_int(picture->width, picture->height), LARGEST_PAGE);
    if (is_drawing(part->image) && zoom > 1.3 && !read_ink(part, reader, page, picture, &ground, &ink, error))
        return false;
    crop(picture, ink);
    const double room = room_for(ink.width, ink.height);
    cutout_shrink(picture, (int)ceil(0.75 / room));
    if (ground.is_white && !remove_ground(picture, ground, error)) return false;
    return room < 2 || picture_enlarge(picture, (int)room, error);
}

bool artwork_make(const Part *part, PictureReader reader, Picture *picture, Error *error)
{
    *picture = (Picture){0};
    if (!part->image[0]) return text_rasterise_up_to(part->text, part->font, TEXT_EM, picture, error);
    if (read_artwork(part, reader ? reader : image_file_read, picture, error)) return true;
    free(picture->rgba);
    *picture = (Picture){0};
    return false;
}

bool artwork_vanishes_on(const Picture *picture, const double ground[3])
{
    uint8_t levels[3];
    for (int k = 0; k < 3; k++) levels[k] = (uint8_t)lround(255 * linear_to_srgb(fmin(ground[k], 1)));
    size_t inked = 0, seen = 0;
    for (const uint8_t *pixel = picture->rgba; pixel < picture->rgba + picture_bytes(picture); pixel += 4) {
        inked += pixel[3] >= 128;
        seen += pixel[3] >= 128 && contrast(pixel, levels) >= LEAST_CONTRAST;
    }
    return 100 * seen < inked;
}
