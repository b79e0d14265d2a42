/* Rectangles of pixels from the top left, and their maps. Both C and C++ include this. */
#pragma once

#include <math.h>

typedef struct {
    float x, y, width, height;
} Area;

/* An affine map of pixels, and the size of the image that it gives. It may only turn by right angles, and mirror. */
typedef struct {
    float rows[2][3], size[2];
} GuiTransform;

/* One coordinate of a mapped point. */
static inline float transform_point(const GuiTransform *transform, int axis, float x, float y)
{
    return transform->rows[axis][0] * x + transform->rows[axis][1] * y + transform->rows[axis][2];
}

static inline Area transform_area(const GuiTransform *transform, Area area)
{
    float ends[2][2];
    for (int axis = 0; axis < 2; axis++) {
        ends[axis][0] = transform_point(transform, axis, area.x, area.y);
        ends[axis][1] = transform_point(transform, axis, area.x + area.width, area.y + area.height);
    }
    const Area mapped = {fminf(ends[0][0], ends[0][1]), fminf(ends[1][0], ends[1][1]), fabsf(ends[0][1] - ends[0][0]),
                         fabsf(ends[1][1] - ends[1][0])};
    return mapped;
}
