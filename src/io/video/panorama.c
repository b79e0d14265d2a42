#include "io/video/panorama.h"

#include <libavutil/pixdesc.h>
#include <limits.h>
#include <stb/stb_image.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "core/base/gradient.h"
#include "core/base/numbers.h"
#include "io/video/converter.h"
#include "io/video/decoder.h"
#include "io/video/diagnosis.h"
#include "io/video/image_limits.h"

/* Half floats overflow here, which is how a sun usually becomes infinite. */
static const float largest_half = 65504;
static const float brightest = 1e9F;

/* A box filter: each of the file's pixels is added to one of the panorama's. */
typedef struct {
    Panorama *panorama;
    int width, height, factor;
} Reduction;

static bool begin(Reduction *reduction, Panorama *panorama, int width, int height, Error *error)
{
    const int factor = divide_up(max_int(width, height), PANORAMA_LONGEST_SIDE);
    *reduction = (Reduction){panorama, width, height, factor};
    panorama->width = divide_up(width, factor);
    panorama->height = divide_up(height, factor);
    panorama->rgb = calloc((size_t)panorama->width * (size_t)panorama->height, sizeof *panorama->rgb);
    return panorama->rgb || OUT_OF_MEMORY(error);
}

static void add_pixel(const Reduction *reduction, int x, int y, const float rgb[3])
{
    Panorama *panorama = reduction->panorama;
    const int factor = reduction->factor, column = x / factor, row = y / factor;
    const int count =
        min_int(factor, reduction->width - column * factor) * min_int(factor, reduction->height - row * factor);
    for (int k = 0; k < 3; k++) {
        float value = rgb[k];
        if (!(value >= 0 && value <= brightest)) {
            panorama->mended++;
            value = value > 0 ? largest_half : 0;
        }
        panorama->rgb[row * panorama->width + column][k] += value / (float)count;
    }
}

/* stb goes on reading zeros past the end of a file, and for some files without end. So that is made a failure. */
static int read_or_fail(void *file, char *bytes, int count)
{
    const int got = (int)fread(bytes, 1, (size_t)count, file);
    if (got > 0) return got;
    fseek(file, 1, SEEK_CUR);
    memset(bytes, UCHAR_MAX, (size_t)count);
    return count;
}

static void skip_bytes(void *file, int count)
{
    fseek(file, count, SEEK_CUR);
}

static int is_at_end(void *file)
{
    return feof(file);
}

static bool read_radiance(FILE *file, const char *path, Panorama *panorama, Error *error)
{
    static const stbi_io_callbacks callbacks = {read_or_fail, skip_bytes, is_at_end};
    int width = 0, height = 0, channels;
    if (stbi_info_from_file(file, &width, &height, &channels) && (double)width * height > IMAGE_MOST_PIXELS)
        return diagnosis_refuse_size(path, width, height, error);
    fseek(file, 0, SEEK_END);
    const long size = ftell(file);
    fseek(file, 0, SEEK_SET);
    float *pixels =
        width > 0 && height > 0 ? stbi_loadf_from_callbacks(&callbacks, file, &width, &height, &channels, 3) : NULL;
    Reduction reduction;
    const bool good =
        pixels && ftell(file) <= size
            ? begin(&reduction, panorama, width, height, error)
            : REFUSE(error, "%s is cut short, damaged, or not RGBE from the top row down; save it again", path);
    for (int y = 0; good && y < height; y++)
        for (int x = 0; x < width; x++)
            add_pixel(&reduction, x, y, pixels + 3 * ((size_t)y * (size_t)width + (size_t)x));
    stbi_image_free(pixels);
    return good;
}

/* A grey picture has one component, which serves for all three. */
static float float_component(const AVFrame *frame, const AVPixFmtDescriptor *layout, int x, int y, int channel)
{
    const AVComponentDescriptor *component = &layout->comp[layout->nb_components < 3 ? 0 : channel];
    const uint8_t *at = frame->data[component->plane] + (ptrdiff_t)y * frame->linesize[component->plane] +
                        x * component->step + component->offset;
    uint32_t bits = 0;
    const int bytes = component->depth / 8;
    for (int i = 0; i < bytes; i++) bits = bits << 8 | at[layout->flags & AV_PIX_FMT_FLAG_BE ? i : bytes - 1 - i];
    float value;
    memcpy(&value, &bits, sizeof value);
    if (bytes == 4) return value;
    const int exponent = (int)(bits >> 10 & 31), fraction = (int)(bits & 1023);
    if (exponent == 31)
        value = fraction ? NAN : INFINITY;
    else
        value = ldexpf((float)(fraction + (exponent ? 1024 : 0)), max_int(exponent, 1) - 25);
    return bits >> 15 ? -value : value;
}

static bool take_floats(const AVFrame *frame, const AVPixFmtDescriptor *layout, Panorama *panorama, Error *error)
{
    Reduction reduction;
    if (!begin(&reduction, panorama, frame->width, frame->height, error)) return false;
    for (int y = 0; y < frame->height; y++)
        for (int x = 0; x < frame->width; x++) {
            float rgb[3];
            for (int k = 0; k < 3; k++) rgb[k] = float_component(frame, layout, x, y, k);
            add_pixel(&reduction, x, y, rgb);
        }
    return true;
}

static bool take_srgb(const AVFrame *frame, Panorama *panorama, Error *error)
{
    Converter converter = {.request.longest_side = INT_MAX};
    Picture picture = {0};
    Reduction reduction;
    const bool good = converter_run(&converter, frame, &picture, error) &&
                      begin(&reduction, panorama, picture.width, picture.height, error);
    float linear[256];
    for (int level = 0; level < 256; level++) linear[level] = (float)srgb_to_linear(level / 255.0);
    const uint8_t *pixel = picture.rgba;
    for (int y = 0; good && y < picture.height; y++)
        for (int x = 0; x < picture.width; x++, pixel += 4)
            add_pixel(&reduction, x, y, (const float[3]){linear[pixel[0]], linear[pixel[1]], linear[pixel[2]]});
    free(picture.rgba);
    converter_free(&converter);
    return good;
}

static bool read_by_ffmpeg(const char *path, Panorama *panorama, Error *error)
{
    Decoder decoder = {.drawing = {2048, 1024, PANORAMA_LONGEST_SIDE}};
    AVFrame *frame = av_frame_alloc();
    bool good = decoder_open(&decoder, path, frame, error);
    decoder_close(&decoder);
    const AVPixFmtDescriptor *layout = good ? av_pix_fmt_desc_get(frame->format) : NULL;
    good = layout && (layout->flags & AV_PIX_FMT_FLAG_FLOAT ? take_floats(frame, layout, panorama, error)
                                                            : take_srgb(frame, panorama, error));
    av_frame_free(&frame);
    return good;
}

bool panorama_read(const char *path, Panorama *panorama, Error *error)
{
    *panorama = (Panorama){0};
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    const bool is_radiance = file && stbi_is_hdr_from_file(file);
    const bool good = is_radiance ? read_radiance(file, path, panorama, error) : read_by_ffmpeg(path, panorama, error);
    if (file) fclose(file);
    return good;
}
