#include "io/video/alignment.h"

#include <stdlib.h>
#include <string.h>

/* From coarse to fine, in cells: the blur of the pictures, and the window over which a shift is fitted. */
static const struct {
    float blur, window;
} scales[] = {{6, 14}, {3, 10}, {1.5F, 8}};

/* The first is a squared gradient, and holds the shift at 0 where the pictures are blank. The second is a factor. */
static const float least_damping = 1e-4F, damping_of_shared_edge = 10;
static const float edge_blur = 3, shift_blur = 3; /* cells */
static const float follow_rate = 0.1F;            /* of the new solution, in each frame */

enum { XX, XY, YY, XR, YR, SUMS };
enum { PLANES = 13 + SUMS };

static void list_planes(Alignment *alignment, Plane *planes[PLANES])
{
    for (int i = 0; i < 2; i++) {
        *planes++ = &alignment->shift[i];
        *planes++ = &alignment->solved[i];
        *planes++ = &alignment->warped[i];
        for (int k = 0; k < 3; k++) *planes++ = &alignment->blurred[i][k];
    }
    for (int i = 0; i < SUMS; i++) *planes++ = &alignment->sums[i];
    *planes = &alignment->damping;
}

bool alignment_init(Alignment *alignment, int width, int height)
{
    Plane *planes[PLANES];
    *alignment = (Alignment){0};
    list_planes(alignment, planes);
    for (int i = 0; i < COUNT_OF(planes); i++)
        if (!(*planes[i] = plane_create(width, height)).at) return false;
    return true;
}

void alignment_release(Alignment *alignment)
{
    Plane *planes[PLANES];
    list_planes(alignment, planes);
    for (int i = 0; i < COUNT_OF(planes); i++) free(planes[i]->at);
}

static void add_channel(Alignment *alignment, int channel)
{
    const int width = alignment->solved->width, height = alignment->solved->height;
    const float *u = alignment->solved[0].at, *v = alignment->solved[1].at;
    for (int side = 0; side < 2; side++)
        plane_warp(alignment->blurred[side][channel], alignment->solved, side ? 1 : -1, alignment->warped[side]);
    const float *first = alignment->warped[0].at, *second = alignment->warped[1].at;
    Plane *sums = alignment->sums;
    for (int y = 0, i = 0; y < height; y++)
        for (int x = 0; x < width; x++, i++) {
            const int left = i - (x > 0), right = i + (x + 1 < width);
            const int up = y > 0 ? i - width : i, down = y + 1 < height ? i + width : i;
            const float gx = (first[right] + second[right] - first[left] - second[left]) / 2;
            const float gy = (first[down] + second[down] - first[up] - second[up]) / 2;
            const float rest = gx * u[i] + gy * v[i] - (second[i] - first[i]);
            sums[XX].at[i] += gx * gx;
            sums[XY].at[i] += gx * gy;
            sums[YY].at[i] += gy * gy;
            sums[XR].at[i] += gx * rest;
            sums[YR].at[i] += gy * rest;
        }
}

/* One step of Lucas and Kanade. With the difference r and its gradient g = dr/dv at the present shift v0, and a window
 * W: (W * g gᵀ + damping) v = W * g (g·v0 - r). */
static void refine(Alignment *alignment, float window, float longest)
{
    Plane *sums = alignment->sums;
    const int size = plane_size(*sums);
    for (int i = 0; i < SUMS; i++) memset(sums[i].at, 0, size * sizeof(float));
    for (int channel = 0; channel < 3; channel++) add_channel(alignment, channel);
    for (int i = 0; i < SUMS; i++) plane_blur(sums[i], window);
    for (int i = 0; i < size; i++) {
        const float d = alignment->damping.at[i];
        const float xx = sums[XX].at[i] + d, xy = sums[XY].at[i], yy = sums[YY].at[i] + d;
        const float determinant = xx * yy - xy * xy;
        const float u = (yy * sums[XR].at[i] - xy * sums[YR].at[i]) / determinant;
        const float v = (xx * sums[YR].at[i] - xy * sums[XR].at[i]) / determinant;
        const float kept = fminf(1, longest / (sqrtf(u * u + v * v) + 1e-6F));
        alignment->solved[0].at[i] = kept * u;
        alignment->solved[1].at[i] = kept * v;
    }
}

/* An edge that both pictures have in one place, such as a tank's, belongs to something rigid, and must not bend. */
static void pin_shared_edges(Alignment *alignment, Plane (*pictures)[3])
{
    const Plane damping = alignment->damping;
    for (int y = 0, i = 0; y < damping.height; y++)
        for (int x = 0; x < damping.width; x++, i++) {
            const int beside[] = {i + (x + 1 < damping.width), y + 1 < damping.height ? i + damping.width : i};
            float shared = 0;
            for (int k = 0; k < 6; k++) {
                const float *first = pictures[0][k / 2].at, *second = pictures[1][k / 2].at;
                const float one = first[beside[k % 2]] - first[i], other = second[beside[k % 2]] - second[i];
                shared += one * other - 4 * (one - other) * (one - other);
            }
            damping.at[i] = least_damping + damping_of_shared_edge * fmaxf(shared, 0);
        }
    plane_blur(damping, edge_blur);
}

/* No shift may reach beyond the picture, whose border would be smeared. */
static void keep_inside(Plane *solved)
{
    for (int y = 0, i = 0; y < solved->height; y++)
        for (int x = 0; x < solved->width; x++, i++) {
            const int room[] = {min_int(x, solved->width - 1 - x), min_int(y, solved->height - 1 - y)};
            for (int axis = 0; axis < 2; axis++)
                solved[axis].at[i] = (float)clamp(solved[axis].at[i], -room[axis] / 4.0, room[axis] / 4.0);
        }
}

void alignment_update(Alignment *alignment, Plane (*pictures)[3], float longest)
{
    const int size = plane_size(alignment->shift[0]);
    for (int axis = 0; axis < 2; axis++)
        memcpy(alignment->solved[axis].at, alignment->shift[axis].at, size * sizeof(float));
    pin_shared_edges(alignment, pictures);
    for (int scale = 0; scale < COUNT_OF(scales); scale++) {
        for (int i = 0; i < 6; i++) {
            const Plane blurred = alignment->blurred[i / 3][i % 3];
            memcpy(blurred.at, pictures[i / 3][i % 3].at, size * sizeof(float));
            plane_blur(blurred, scales[scale].blur);
        }
        for (int step = 0; step < 2; step++) refine(alignment, scales[scale].window, longest);
    }
    const float rate = alignment->has_begun ? follow_rate : 1;
    for (int axis = 0; axis < 2; axis++) plane_blur(alignment->solved[axis], shift_blur);
    keep_inside(alignment->solved);
    for (int axis = 0; axis < 2; axis++) {
        float *shift = alignment->shift[axis].at;
        for (int i = 0; i < size; i++) shift[i] += rate * (alignment->solved[axis].at[i] - shift[i]);
    }
    alignment->has_begun = true;
}
