/* libwebp's own animation encoder holds the whole file until its end. So each frame is encoded as a still, and its
 * chunks are appended to the container (RFC 9649), whose length is kept true: the file plays at any moment. */
#include "io/video/webp_writer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <webp/encode.h>

#include "core/base/file.h"

enum { RIFF_HEAD = 12, CHUNK_HEAD = 8, VP8X_BYTES = 10, ANIM_BYTES = 6, ANMF_BYTES = 16 };
enum { HAS_ANIMATION = 0x02, HAS_ALPHA = 0x10, REPLACES_CANVAS = 0x02 };
enum { LOSSY_QUALITY = 90, LOSSLESS_EFFORT = 25 };

typedef struct {
    GrowingFile *file;
    bool alpha, live;
    bool is_graphic; /* so its frames are lossless from here on */
} WebpWriter;

/* Little-endian. */
static void put_number(uint8_t *at, int bytes, int64_t number)
{
    for (int i = 0; i < bytes; i++) at[i] = (uint8_t)(number >> 8 * i);
}

static uint8_t *put_chunk_head(uint8_t *at, const char tag[4], size_t bytes)
{
    memcpy(at, tag, 4);
    put_number(at + 4, 4, (int64_t)bytes);
    return at + CHUNK_HEAD;
}

static void *open_webp(GrowingFile *file, const RecorderSettings *settings, Error *error)
{
    if (!file->is_regular) {
        REFUSE(error, "cannot write a WebP into %s, which is a pipe or a device: name a file", file->path);
        return NULL;
    }
    uint8_t head[RIFF_HEAD + 2 * CHUNK_HEAD + VP8X_BYTES + ANIM_BYTES] = "RIFF\0\0\0\0WEBP";
    uint8_t *canvas = put_chunk_head(head + RIFF_HEAD, "VP8X", VP8X_BYTES);
    canvas[0] = HAS_ANIMATION | (settings->alpha ? HAS_ALPHA : 0);
    put_number(canvas + 4, 3, settings->width - 1);
    put_number(canvas + 7, 3, settings->height - 1);
    put_chunk_head(canvas + VP8X_BYTES, "ANIM", ANIM_BYTES); /* zeros: no background, and loop for ever */
    if (!growing_file_append(file, head, sizeof head, error)) return NULL;
    WebpWriter *writer = malloc(sizeof *writer);
    if (writer) *writer = (WebpWriter){.file = file, .alpha = settings->alpha, .live = settings->live};
    if (!writer) OUT_OF_MEMORY(error);
    return writer;
}

/* Lossy WebP is Y'CbCr, which holds black and white exactly, but few other colours. */
static bool looks_graphic(const FlatColours *flat)
{
    for (int i = 0; i < flat->count && flat->share >= 0.5; i++)
        if (memcmp(flat->rgb[i], "\0\0\0", 3) != 0 && memcmp(flat->rgb[i], "\xFF\xFF\xFF", 3) != 0) return true;
    return false;
}

static bool encode_still(const WebpWriter *writer, const Picture *picture, WebPMemoryWriter *still)
{
    WebPConfig config;
    WebPPicture input;
    if (!WebPConfigInit(&config) || !WebPPictureInit(&input)) return false;
    config.lossless = writer->is_graphic;
    config.quality = writer->is_graphic ? LOSSLESS_EFFORT : LOSSY_QUALITY;
    config.method = writer->live ? 0 : 3;
    config.use_sharp_yuv = !writer->live;
    input.use_argb = true;
    input.width = picture->width;
    input.height = picture->height;
    input.writer = WebPMemoryWrite;
    input.custom_ptr = still;
    const bool ok =
        (writer->alpha ? WebPPictureImportRGBA : WebPPictureImportRGBX)(&input, picture->rgba, 4 * picture->width) &&
        WebPEncode(&config, &input);
    WebPPictureFree(&input);
    return ok;
}

static bool append_frame(GrowingFile *file, const Picture *picture, const WebPMemoryWriter *still, int ticks,
                         Error *error)
{
    const bool is_extended = memcmp(still->mem + RIFF_HEAD, "VP8X", 4) == 0;
    const size_t skipped = RIFF_HEAD + (is_extended ? CHUNK_HEAD + VP8X_BYTES : 0), bytes = still->size - skipped;
    uint8_t head[CHUNK_HEAD + ANMF_BYTES] = {0}, length[4];
    if (file->appended_bytes + sizeof head + bytes >= UINT32_MAX)
        return FAIL(error, "%s has reached the 4 GB that a WebP can hold: write .mp4 or .webm", file->path);
    uint8_t *frame = put_chunk_head(head, "ANMF", ANMF_BYTES + bytes);
    put_number(frame + 6, 3, picture->width - 1);
    put_number(frame + 9, 3, picture->height - 1);
    put_number(frame + 12, 3, ticks);
    frame[15] = REPLACES_CANVAS;
    if (!growing_file_append(file, head, sizeof head, error) ||
        !growing_file_append(file, still->mem + skipped, bytes, error))
        return false;
    put_number(length, 4, file->appended_bytes - CHUNK_HEAD);
    if (pwrite(file->descriptor, length, sizeof length, 4) < 0) return file_write_failed(file->path, errno, error);
    file->good_bytes = file->appended_bytes;
    return true;
}

static bool write_webp(void *context, const Picture *picture, const FlatColours *flat, int ticks, Error *error)
{
    WebpWriter *writer = context;
    writer->is_graphic |= looks_graphic(flat);
    WebPMemoryWriter still;
    WebPMemoryWriterInit(&still);
    const bool ok = (encode_still(writer, picture, &still) || OUT_OF_MEMORY(error)) &&
                    append_frame(writer->file, picture, &still, ticks, error);
    WebPMemoryWriterClear(&still);
    return ok;
}

static bool close_webp(void *writer, bool ok, Error *error)
{
    (void)error;
    free(writer);
    return ok;
}

const AnimationFormat webp_format = {.suffix = ".webp",
                                     .name = "WebP",
                                     .ticks_per_second = 1000,
                                     .most_ticks = 0xFFFFFF,
                                     .highest_fps = 90,
                                     .longest_side = WEBP_MAX_DIMENSION,
                                     .most_pixels = 3840 * 2160,
                                     .most_total_pixels = 4e9,
                                     .open = open_webp,
                                     .write = write_webp,
                                     .close = close_webp};
