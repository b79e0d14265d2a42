#include "io/video/plane.h"

#include <stdlib.h>

Plane plane_create(int width, int height)
{
    return (Plane){width, height, calloc((size_t)width * height, sizeof(float))};
}

void plane_reduce(const Picture *picture, Plane *channels)
{
    const int width = channels->width, height = channels->height;
    for (int i = 0; i < width * height; i++) {
        const int left = i % width * picture->width / width, right = (i % width + 1) * picture->width / width;
        const int top = i / width * picture->height / height, bottom = (i / width + 1) * picture->height / height;
        int64_t sums[3] = {0};
        for (int y = top; y < bottom; y++)
            for (int x = left; x < right; x++) {
                const uint8_t *pixel = picture->rgba + 4 * ((size_t)y * picture->width + x);
                for (int k = 0; k < 3; k++) sums[k] += (int64_t)pixel[k] * pixel[3];
            }
        for (int k = 0; k < 3; k++)
            channels[k].at[i] = (float)((double)sums[k] / (255.0 * 255 * (right - left) * (bottom - top)));
    }
}

static void smooth_line(float *at, int count, ptrdiff_t step, float keep)
{
    /* The offset keeps a decaying tail from becoming subnormal, which is slow. */
    const float tiny = 1e-20F;
    for (int i = 1; i < count; i++) at[i * step] += keep * (at[(i - 1) * step] - at[i * step]) + tiny;
    for (int i = count - 2; i >= 0; i--) at[i * step] += keep * (at[(i + 1) * step] - at[i * step]) + tiny;
}

/* A first-order filter, forwards and back, has the variance 2 k / (1 - k)². Two such passes are near a Gaussian. */
void plane_blur(Plane plane, float sigma)
{
    const float variance = sigma * sigma / 2, keep = 1 + (1 - sqrtf(1 + 2 * variance)) / variance;
    for (int pass = 0; pass < 2; pass++) {
        for (int y = 0; y < plane.height; y++) smooth_line(plane.at + (ptrdiff_t)y * plane.width, plane.width, 1, keep);
        for (int x = 0; x < plane.width; x++) smooth_line(plane.at + x, plane.height, plane.width, keep);
    }
}

void plane_warp(Plane from, const Plane *shift, float factor, Plane to)
{
    for (int y = 0, i = 0; y < to.height; y++)
        for (int x = 0; x < to.width; x++, i++)
            to.at[i] = plane_sample(from, (float)x + factor * shift[0].at[i], (float)y + factor * shift[1].at[i]);
}
