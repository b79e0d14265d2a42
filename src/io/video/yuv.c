#include "io/video/yuv.h"

#include <endian.h>
#include <libavutil/pixdesc.h>
#include <stdbool.h>
#include <string.h>

#include "core/base/numbers.h"

/* Pixels. Loops of a fixed length over local arrays are what compilers vectorise at -O2. */
enum { BLOCK = 128 };

/* A plane as a weighted sum of red, green, blue and alpha. */
typedef struct {
    float red, green, blue, alpha, offset;
} PlaneWeights;

/* `span` is the range of code values for a signal of 1, and `zero` the code value of 0. The offset includes the
 * rounding. */
static PlaneWeights weights_for(float red, float green, float blue, float alpha, int span, int zero)
{
    const float scale = (float)span / 255;
    return (PlaneWeights){red * scale, green * scale, blue * scale, alpha * scale, (float)zero + 0.5F};
}

/* BT.709: Y' = kr R' + kg G' + kb B', Cb = (B' - Y') / (2 (1 - kb)), Cr = (R' - Y') / (2 (1 - kr)). */
static PlaneWeights plane_weights(int plane, int bits)
{
    const float kr = 0.2126F, kb = 0.0722F, kg = 1 - kr - kb, cb = 0.5F / (1 - kb), cr = 0.5F / (1 - kr);
    const int step = 1 << (bits - 8);
    switch (plane) {
    case 0: return weights_for(kr, kg, kb, 0, 219 * step, 16 * step);
    case 1: return weights_for(-kr * cb, -kg * cb, 0.5F, 0, 224 * step, 128 * step);
    case 2: return weights_for(0.5F, -kg * cr, -kb * cr, 0, 224 * step, 128 * step);
    default: return weights_for(0, 0, 0, 1, (1 << bits) - 1, 0);
    }
}

static inline float weigh_colour(PlaneWeights weights, float red, float green, float blue)
{
    return weights.red * red + weights.green * green + weights.blue * blue + weights.offset;
}

static inline float bits_of(uint32_t word, int lowest, int count)
{
    return (float)(int)(word >> lowest & ((1U << count) - 1));
}

static inline int weigh_pixel(PlaneWeights weights, uint32_t pixel)
{
    const uint32_t word = le32toh(pixel);
    const float colour = weigh_colour(weights, bits_of(word, 0, 8), bits_of(word, 8, 8), bits_of(word, 16, 8));
    return (int)(colour + weights.alpha * bits_of(word, 24, 8));
}

/* Past the picture's edge, the last column repeats. Returns how many pixels lie inside. */
static int load_block(const Picture *picture, int x, int y, uint32_t block[BLOCK])
{
    const int count = min_int(BLOCK, picture->width - x);
    const uint8_t *from = picture->rgba + ((size_t)y * picture->width + x) * 4;
    if (count == BLOCK)
        memcpy(block, from, sizeof(uint32_t[BLOCK]));
    else
        for (int i = 0; i < BLOCK; i++) memcpy(&block[i], from + min_int(i, count - 1) * 4, 4);
    return count;
}

static void fill_plane(const Picture *picture, int plane, int bits, AVFrame *frame)
{
    const PlaneWeights weights = plane_weights(plane, bits);
    for (int y = 0; y < picture->height; y++)
        for (int x = 0; x < picture->width; x += BLOCK) {
            uint32_t pixels[BLOCK];
            const size_t count = load_block(picture, x, y, pixels);
            uint8_t *row = frame->data[plane] + (size_t)y * frame->linesize[plane];
            if (bits == 8) {
                uint8_t codes[BLOCK];
                for (int i = 0; i < BLOCK; i++) codes[i] = (uint8_t)weigh_pixel(weights, pixels[i]);
                memcpy(row + x, codes, count);
            } else {
                uint16_t codes[BLOCK];
                for (int i = 0; i < BLOCK; i++) codes[i] = (uint16_t)weigh_pixel(weights, pixels[i]);
                memcpy(row + 2 * x, codes, 2 * count);
            }
        }
}

/* Sums two of the channels of four pixels, in the two halves of a word. */
static inline uint32_t sum_four(const uint32_t *upper, const uint32_t *lower, int shift)
{
    const uint32_t mask = 0x00ff00ff;
    return (le32toh(upper[0]) >> shift & mask) + (le32toh(upper[1]) >> shift & mask) +
           (le32toh(lower[0]) >> shift & mask) + (le32toh(lower[1]) >> shift & mask);
}

/* The chroma of four pixels, weighted by alpha, so that transparent ones do not dull it. If all are opaque or all are
 * transparent, `cb` and `cr` are left alone. */
static void weigh_by_alpha(const uint32_t *upper, const uint32_t *lower, uint8_t *cb, uint8_t *cr)
{
    const uint32_t pixels[4] = {le32toh(upper[0]), le32toh(upper[1]), le32toh(lower[0]), le32toh(lower[1])};
    float alpha = 0, mean[3] = {0};
    for (int i = 0; i < 4; i++) alpha += bits_of(pixels[i], 24, 8);
    if (alpha == 0 || alpha == 4 * 255) return;
    for (int i = 0; i < 4; i++)
        for (int k = 0; k < 3; k++) mean[k] += bits_of(pixels[i], 8 * k, 8) * bits_of(pixels[i], 24, 8) / alpha;
    *cb = (uint8_t)weigh_colour(plane_weights(1, 8), mean[0], mean[1], mean[2]);
    *cr = (uint8_t)weigh_colour(plane_weights(2, 8), mean[0], mean[1], mean[2]);
}

static void fill_halved_chroma(const Picture *picture, bool has_alpha, AVFrame *frame)
{
    const PlaneWeights blueness = plane_weights(1, 8), redness = plane_weights(2, 8);
    for (int y = 0; y < picture->height; y += 2)
        for (int x = 0; x < picture->width; x += BLOCK) {
            uint32_t upper[BLOCK], lower[BLOCK];
            const int count = divide_up(load_block(picture, x, y, upper), 2);
            load_block(picture, x, min_int(y + 1, picture->height - 1), lower);
            uint8_t cb[BLOCK / 2], cr[BLOCK / 2];
            for (int i = 0; i < BLOCK / 2; i++) {
                const uint32_t red_blue = sum_four(upper + 2 * i, lower + 2 * i, 0);
                const float red = bits_of(red_blue, 0, 16) / 4, blue = bits_of(red_blue, 16, 16) / 4;
                const float green = bits_of(sum_four(upper + 2 * i, lower + 2 * i, 8), 0, 16) / 4;
                cb[i] = (uint8_t)weigh_colour(blueness, red, green, blue);
                cr[i] = (uint8_t)weigh_colour(redness, red, green, blue);
            }
            for (int i = 0; has_alpha && i < count; i++) weigh_by_alpha(upper + 2 * i, lower + 2 * i, cb + i, cr + i);
            memcpy(frame->data[1] + (size_t)(y / 2) * frame->linesize[1] + x / 2, cb, count);
            memcpy(frame->data[2] + (size_t)(y / 2) * frame->linesize[2] + x / 2, cr, count);
        }
}

void yuv_from_picture(const Picture *picture, AVFrame *frame)
{
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(frame->format);
    const bool halved = layout->log2_chroma_w > 0;
    if (halved) fill_halved_chroma(picture, layout->nb_components == 4, frame);
    for (int plane = 0; plane < layout->nb_components; plane++)
        if (!halved || plane == 0 || plane == 3) fill_plane(picture, plane, layout->comp[0].depth, frame);
}
