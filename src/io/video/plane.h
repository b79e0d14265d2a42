/* Small images of floats, for working on a picture at a low resolution. Outside a plane, its border goes on. */
#pragma once

#include "core/base/numbers.h"
#include "core/base/picture.h"

typedef struct {
    int width, height;
    float *at; /* top row first */
} Plane;

/* Zeroed; `at` is NULL if memory ran out. The caller frees `at`. */
Plane plane_create(int width, int height);

static inline int plane_size(Plane plane)
{
    return plane.width * plane.height;
}

/* The four values round a point, and its place between them. Values stand at whole coordinates. */
typedef struct {
    int top_left, right, down; /* an index, and the steps from it */
    float x, y;
} PlanePoint;

static inline PlanePoint plane_point(int width, int height, float x, float y)
{
    x = x < 0 ? 0 : x > (float)(width - 1) ? (float)(width - 1) : x;
    y = y < 0 ? 0 : y > (float)(height - 1) ? (float)(height - 1) : y;
    const int column = (int)x, row = (int)y;
    return (PlanePoint){row * width + column, column + 1 < width, row + 1 < height ? width : 0, x - (float)column,
                        y - (float)row};
}

static inline float plane_at(Plane plane, PlanePoint point)
{
    const float *top = plane.at + point.top_left, *bottom = top + point.down;
    const float upper = top[0] + point.x * (top[point.right] - top[0]);
    return upper + point.y * (bottom[0] + point.x * (bottom[point.right] - bottom[0]) - upper);
}

static inline float plane_sample(Plane plane, float x, float y)
{
    return plane_at(plane, plane_point(plane.width, plane.height, x, y));
}

/* Fills three planes, no larger than the picture, with the means of its colours times alpha, from 0 to 1. */
void plane_reduce(const Picture *picture, Plane *channels);

/* A Gaussian blur in place, by a recursive filter, so its cost does not depend on `sigma`. */
void plane_blur(Plane plane, float sigma);

/* to(p) = from(p + factor × shift(p)). `shift` is two planes, along x and y. All have one size. */
void plane_warp(Plane from, const Plane *shift, float factor, Plane to);
