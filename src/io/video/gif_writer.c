/* A frame draws only the pixels that have changed, and its palette is chosen for those. So what holds still does not
 * shimmer, and costs nothing. With alpha, the one transparent index is needed for that, and every frame is whole. */
#include "io/video/gif_writer.h"

#include <gif_lib.h>
#include <libimagequant.h>

#include "core/base/numbers.h"
#include "io/video/pixels.h"

enum { CLEAR = 255 }; /* the transparent index */
enum { CHANGE_LEVELS = 2, QUANTISER_SPEED = 5, LIVE_QUANTISER_SPEED = 9 };
static const float DITHER_STRENGTH = 0.75F;

typedef struct {
    GrowingFile *file;
    GifFileType *gif;
    liq_attr *quantiser;
    bool alpha;
    Picture shown;  /* for each pixel, the true colour for which it was last drawn; with alpha 0 before that */
    Picture wanted; /* this frame's pixels to draw; the others have alpha 0 */
    uint8_t *indices;
    ColorMapObject *palette;
    Error trouble; /* of a write */
} GifWriter;

typedef struct {
    int left, top, right, bottom; /* inclusive */
} Bounds;

static int put_bytes(GifFileType *gif, const GifByteType *bytes, int count)
{
    GifWriter *writer = gif->UserData;
    return !writer->trouble.status && growing_file_append(writer->file, bytes, count, &writer->trouble) ? count : 0;
}

static bool gif_failed(const GifWriter *writer, Error *error)
{
    if (!writer->trouble.status) return OUT_OF_MEMORY(error);
    *error = writer->trouble;
    return false;
}

static bool close_gif(void *context, bool ok, Error *error)
{
    GifWriter *writer = context;
    /* This writes the trailer, without which players still take the file. */
    if (writer->gif) EGifCloseFile(writer->gif, NULL);
    if (ok && writer->trouble.status) ok = gif_failed(writer, error);
    if (writer->file->good_bytes > 0 && !writer->trouble.status) writer->file->good_bytes++;
    if (writer->quantiser) liq_attr_destroy(writer->quantiser);
    GifFreeMapObject(writer->palette);
    free(writer->shown.rgba);
    free(writer->wanted.rgba);
    free(writer->indices);
    free(writer);
    return ok;
}

static bool write_header(GifFileType *gif, int width, int height)
{
    static const uint8_t for_ever[] = {1, 0, 0};
    EGifSetGifVersion(gif, true);
    return EGifPutScreenDesc(gif, width, height, 8, 0, NULL) &&
           EGifPutExtensionLeader(gif, APPLICATION_EXT_FUNC_CODE) && EGifPutExtensionBlock(gif, 11, "NETSCAPE2.0") &&
           EGifPutExtensionBlock(gif, sizeof for_ever, for_ever) && EGifPutExtensionTrailer(gif);
}

static void *open_gif(GrowingFile *file, const RecorderSettings *settings, Error *error)
{
    GifWriter *writer = calloc(1, sizeof *writer);
    if (!writer) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    const int width = settings->width, height = settings->height;
    const size_t pixels = (size_t)width * height;
    *writer = (GifWriter){.file = file,
                          .gif = EGifOpen(writer, put_bytes, NULL),
                          .quantiser = liq_attr_create(),
                          .alpha = settings->alpha,
                          .shown = {width, height, calloc(pixels, 4)},
                          .wanted = {width, height, calloc(pixels, 4)},
                          .indices = malloc(pixels),
                          .palette = GifMakeMapObject(CLEAR + 1, NULL)};
    if (writer->gif && writer->quantiser && writer->shown.rgba && writer->wanted.rgba && writer->indices &&
        writer->palette && write_header(writer->gif, width, height)) {
        liq_set_speed(writer->quantiser, settings->live ? LIVE_QUANTISER_SPEED : QUANTISER_SPEED);
        return writer;
    }
    close_gif(writer, gif_failed(writer, error), error);
    return NULL;
}

static bool must_draw(const GifWriter *writer, const uint8_t *pixel, const uint8_t *shown, const FlatColours *flat)
{
    if (writer->alpha) return pixel[3] >= 128;
    const int change = max_int(abs(pixel[0] - shown[0]), max_int(abs(pixel[1] - shown[1]), abs(pixel[2] - shown[2])));
    if (!shown[3] || change > CHANGE_LEVELS) return true;
    /* An area that has come back to a flat colour must keep no trace. */
    const bool was_exact = shown[3] == 255;
    return (change > 0 || !was_exact) && flat_colours_find(flat, pixel, 0) >= 0;
}

/* Fills `wanted`, and gives the box round what is to be drawn: one pixel if there is nothing. */
static Bounds find_changes(GifWriter *writer, const Picture *picture, const FlatColours *flat)
{
    Bounds box = {picture->width, picture->height, -1, -1};
    size_t at = 0;
    for (int y = 0; y < picture->height; y++)
        for (int x = 0; x < picture->width; x++, at += 4) {
            const uint8_t *pixel = picture->rgba + at;
            uint8_t *shown = writer->shown.rgba + at, *wanted = writer->wanted.rgba + at;
            memset(wanted, 0, 4);
            if (!must_draw(writer, pixel, shown, flat)) continue;
            memcpy(shown, pixel, 3);
            memcpy(wanted, pixel, 3);
            shown[3] = flat_colours_find(flat, pixel, 0) >= 0 ? 255 : 254;
            wanted[3] = 255;
            box = (Bounds){min_int(box.left, x), min_int(box.top, y), max_int(box.right, x), y};
        }
    if (writer->alpha) return (Bounds){0, 0, picture->width - 1, picture->height - 1};
    return box.right < 0 ? (Bounds){0} : box;
}

/* The flat colours come first in the palette, and their pixels are never dithered. */
static void fill_palette(GifWriter *writer, const liq_palette *chosen, const FlatColours *flat)
{
    GifColorType *colours = writer->palette->Colors;
    memset(colours, 0, (CLEAR + 1) * sizeof *colours);
    for (int i = 0; i < flat->count; i++)
        colours[i] = (GifColorType){flat->rgb[i][0], flat->rgb[i][1], flat->rgb[i][2]};
    for (unsigned i = 0; i < chosen->count; i++)
        colours[flat->count + i] = (GifColorType){chosen->entries[i].r, chosen->entries[i].g, chosen->entries[i].b};
    for (size_t i = 0; i < picture_bytes(&writer->wanted) / 4; i++) {
        const uint8_t *pixel = writer->wanted.rgba + 4 * i;
        const int exact = pixel[3] ? flat_colours_find(flat, pixel, 0) : CLEAR;
        writer->indices[i] = (uint8_t)(exact >= 0 ? exact : flat->count + writer->indices[i]);
    }
}

static bool quantise(GifWriter *writer, const FlatColours *flat)
{
    const Picture *wanted = &writer->wanted;
    liq_set_max_colors(writer->quantiser, CLEAR - flat->count);
    liq_image *image = liq_image_create_rgba(writer->quantiser, wanted->rgba, wanted->width, wanted->height, 0);
    liq_result *result = NULL;
    const bool ok = image && liq_image_quantize(image, writer->quantiser, &result) == LIQ_OK &&
                    liq_set_dithering_level(result, DITHER_STRENGTH) == LIQ_OK &&
                    liq_write_remapped_image(result, image, writer->indices, picture_bytes(wanted) / 4) == LIQ_OK;
    if (ok) fill_palette(writer, liq_get_palette(result), flat);
    if (result) liq_result_destroy(result);
    if (image) liq_image_destroy(image);
    return ok;
}

static bool write_image(GifWriter *writer, Bounds box, int ticks)
{
    GifFileType *gif = writer->gif;
    const GraphicsControlBlock control = {writer->alpha ? DISPOSE_BACKGROUND : DISPOSE_DO_NOT, false, ticks, CLEAR};
    GifByteType extension[4];
    const int width = box.right - box.left + 1, length = (int)EGifGCBToExtension(&control, extension);
    bool ok = EGifPutExtension(gif, GRAPHICS_EXT_FUNC_CODE, length, extension) &&
              EGifPutImageDesc(gif, box.left, box.top, width, box.bottom - box.top + 1, false, writer->palette);
    for (int y = box.top; ok && y <= box.bottom; y++)
        ok = EGifPutLine(gif, writer->indices + (size_t)y * writer->wanted.width + box.left, width);
    return ok;
}

static bool write_gif(void *context, const Picture *picture, const FlatColours *flat, int ticks, Error *error)
{
    GifWriter *writer = context;
    const Bounds box = find_changes(writer, picture, flat);
    if (!quantise(writer, flat) || !write_image(writer, box, ticks)) return gif_failed(writer, error);
    writer->file->good_bytes = writer->file->appended_bytes;
    return true;
}

const AnimationFormat gif_format = {.suffix = ".gif",
                                    .name = "GIF",
                                    .ticks_per_second = 100,
                                    .most_ticks = 0xFFFF,
                                    .highest_fps = 50,
                                    .longest_side = 16384,
                                    .most_pixels = 3840 * 1080,
                                    .most_total_pixels = 1.5e9,
                                    .open = open_gif,
                                    .write = write_gif,
                                    .close = close_gif};
