#include "media/yuv.h"

#include <libavutil/pixdesc.h>
#include <stdbool.h>

#include "base/numbers.h"

enum { FRACTION_BITS = 16 };

/* A plane as a weighted sum of red, green, blue and alpha, in fixed point. */
typedef struct {
    int red, green, blue, alpha, offset;
} Weights;

/* `span` and `offset` are code values: those of a signal of 1, and of 0. The offset takes in the half that rounds. */
static Weights weights_for(double red, double green, double blue, double alpha, int span, int offset)
{
    const double scale = span * (double)(1 << FRACTION_BITS) / 255;
    return (Weights){(int)lround(red * scale), (int)lround(green * scale), (int)lround(blue * scale),
                     (int)lround(alpha * scale), (2 * offset + 1) << (FRACTION_BITS - 1)};
}

static Weights plane_weights(int plane, int bits)
{
    const double kr = 0.2126, kb = 0.0722, kg = 1 - kr - kb, cb = 0.5 / (1 - kb), cr = 0.5 / (1 - kr);
    const int step = 1 << (bits - 8);
    switch (plane) {
    case 0: return weights_for(kr, kg, kb, 0, 219 * step, 16 * step);
    case 1: return weights_for(-kr * cb, -kg * cb, 0.5, 0, 224 * step, 128 * step);
    case 2: return weights_for(0.5, -kg * cr, -kb * cr, 0, 224 * step, 128 * step);
    default: return weights_for(0, 0, 0, 1, (1 << bits) - 1, 0);
    }
}

static inline int weigh(Weights weights, const uint8_t *pixel)
{
    const int colour = weights.red * pixel[0] + weights.green * pixel[1] + weights.blue * pixel[2];
    return (colour + weights.alpha * pixel[3] + weights.offset) >> FRACTION_BITS;
}

static void fill_plane(const Picture *picture, int plane, int bits, AVFrame *frame)
{
    const Weights weights = plane_weights(plane, bits);
    const int width = picture->width;
    for (int y = 0; y < picture->height; y++) {
        const uint8_t *from = picture->rgba + (size_t)y * width * 4;
        uint8_t *to = frame->data[plane] + (size_t)y * frame->linesize[plane];
        if (bits == 8)
            for (int x = 0; x < width; x++) to[x] = (uint8_t)weigh(weights, from + x * 4);
        else
            for (int x = 0; x < width; x++) ((uint16_t *)to)[x] = (uint16_t)weigh(weights, from + x * 4);
    }
}

static inline uint8_t weigh_four(Weights weights, int red, int green, int blue)
{
    const int sum = weights.red * red + weights.green * green + weights.blue * blue + 4 * weights.offset;
    return (uint8_t)(sum >> (FRACTION_BITS + 2));
}

/* At an odd edge the last row or column counts twice. */
static void fill_halved_chroma(const Picture *picture, AVFrame *frame)
{
    const Weights blueness = plane_weights(1, 8), redness = plane_weights(2, 8);
    const int width = picture->width, height = picture->height;
    for (int y = 0; y < height; y += 2) {
        const uint8_t *upper = picture->rgba + (size_t)y * width * 4;
        const uint8_t *lower = picture->rgba + (size_t)min_int(y + 1, height - 1) * width * 4;
        uint8_t *cb = frame->data[1] + (size_t)(y / 2) * frame->linesize[1];
        uint8_t *cr = frame->data[2] + (size_t)(y / 2) * frame->linesize[2];
        for (int x = 0; x < width; x += 2) {
            const int left = x * 4, right = min_int(x + 1, width - 1) * 4;
            const int red = upper[left] + upper[right] + lower[left] + lower[right];
            const int green = upper[left + 1] + upper[right + 1] + lower[left + 1] + lower[right + 1];
            const int blue = upper[left + 2] + upper[right + 2] + lower[left + 2] + lower[right + 2];
            *cb++ = weigh_four(blueness, red, green, blue);
            *cr++ = weigh_four(redness, red, green, blue);
        }
    }
}

void yuv_from_picture(const Picture *picture, AVFrame *frame)
{
    const AVPixFmtDescriptor *layout = av_pix_fmt_desc_get(frame->format);
    const bool halved = layout->log2_chroma_w > 0;
    if (halved) fill_halved_chroma(picture, frame);
    for (int plane = 0; plane < layout->nb_components; plane++)
        if (!halved || plane == 0 || plane == 3) fill_plane(picture, plane, layout->comp[0].depth, frame);
}
