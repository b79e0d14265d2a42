/* The exact distance transform of Felzenszwalb and Huttenlocher (2012), in linear time. Along one axis after
 * another,
 *
 *     d(p) = min over q of ((p - q)² + f(q)),
 *
 * which is the lower envelope of one parabola for each sample q. */
#include "sim/shapes/distance_transform.h"

#include <stdlib.h>

#include "core/base/numbers.h"

/* A seed between two seeds is the nearest seed only to itself, so it needs no parabola. This skips most of a
 * picture. */
static bool lies_among_zeros(const float *squares, size_t stride, int count, int index)
{
    const float *at = squares + (size_t)index * stride;
    return *at == 0 && (index == 0 || *(at - stride) == 0) && (index == count - 1 || at[stride] == 0);
}

static void transform_line(float *squares, size_t stride, int count, Parabola *envelope)
{
    int top = -1;
    for (int i = 0; i < count; i++) {
        Parabola next = {(float)i, squares[(size_t)i * stride], -UNREACHED};
        if (next.height >= UNREACHED || lies_among_zeros(squares, stride, count, i)) continue;
        for (; top >= 0; top--) {
            const Parabola last = envelope[top];
            next.start =
                ((next.height - last.height) / (next.position - last.position) + next.position + last.position) / 2;
            if (next.start > last.start) break;
        }
        envelope[++top] = next;
    }
    for (int i = 0, at = 0; i < count && top >= 0; i++) {
        if (squares[(size_t)i * stride] == 0) continue;
        while (at < top && envelope[at + 1].start < (float)i) at++;
        const float offset = (float)i - envelope[at].position;
        squares[(size_t)i * stride] = offset * offset + envelope[at].height;
    }
}

/* Finds the squared distance to the nearest pixel that is mostly opaque or, with `to_clear`, mostly transparent. The
 * pass along columns only counts rows, up and then down, so it can run over a whole row at a time. */
static void transform_picture(const Picture *picture, bool to_clear, float *squares, Parabola *envelope)
{
    const size_t width = (size_t)picture->width, height = (size_t)picture->height;
    for (size_t y = 0; y < height; y++) {
        const uint8_t *alpha = picture->rgba + 4 * (height - 1 - y) * width + 3;
        float *row = squares + y * width;
        for (size_t x = 0; x < width; x++) {
            const float from_below = y ? (row - width)[x] + 1 : UNREACHED;
            row[x] = (alpha[4 * x] >= 128) != to_clear ? 0 : from_below;
        }
    }
    for (size_t y = height; y-- > 0;) {
        float *row = squares + y * width;
        for (size_t x = 0; x < width; x++) {
            if (y && row[x] + 1 < (row - width)[x]) (row - width)[x] = row[x] + 1;
            row[x] = row[x] < UNREACHED ? row[x] * row[x] : UNREACHED;
        }
        transform_line(row, 1, picture->width, envelope);
    }
}

bool distance_transform(float *squares, const int sides[3], Error *error)
{
    Parabola *envelope = malloc((size_t)(sides[0] + sides[1] + sides[2]) * sizeof *envelope);
    if (!envelope) return OUT_OF_MEMORY(error);
    const size_t count = (size_t)sides[0] * (size_t)sides[1] * (size_t)sides[2];
    for (size_t axis = 0, stride = 1; axis < 3; stride *= (size_t)sides[axis++])
        for (size_t block = 0; block < count && sides[axis] > 1; block += stride * (size_t)sides[axis])
            for (size_t line = 0; line < stride; line++)
                transform_line(squares + block + line, stride, sides[axis], envelope);
    free(envelope);
    return true;
}

bool sdf_from_alpha(const Picture *picture, float *distances, Error *error)
{
    const size_t width = (size_t)picture->width, height = (size_t)picture->height;
    float *inward = calloc(width * height, sizeof *inward);
    Parabola *envelope = malloc((width + height) * sizeof *envelope);
    const bool good = (inward && envelope) || OUT_OF_MEMORY(error);
    if (good) transform_picture(picture, false, distances, envelope);
    if (good) transform_picture(picture, true, inward, envelope);
    for (size_t y = 0; good && y < height; y++)
        for (size_t x = 0, at = y * width; x < width; x++, at++) {
            /* Next to the contour, the pixel's own coverage gives the distance to sub-pixel precision. */
            const float coverage = (float)picture->rgba[4 * ((height - 1 - y) * width + x) + 3] / 255;
            const float squares = distances[at] + inward[at], far = (float)(width + height);
            const float distance = squares > far * far ? far : sqrtf(squares) - 0.5F;
            distances[at] = squares == 1 ? 0.5F - coverage : coverage > 0.5F ? -distance : distance;
        }
    free(inward);
    free(envelope);
    return good;
}
