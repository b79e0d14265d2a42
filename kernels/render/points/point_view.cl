/* Where a point is seen in the picture, and whether it is. */
#pragma once

#include "kernels/core/scene/shape.cl"
#include "kernels/render/points/point_view.h"

INLINE lanes distance_of(Point offset)
{
    lanes squares = 0.0f;
    FOR_EACH_AXIS (axis) squares += offset.at[axis] * offset.at[axis];
    return root(squares);
}

/* Finds a position's pixel. Gives the perspective magnification there, or 0 behind the camera. */
INLINE lanes project(const PointView *view, Point position, lanes pixel[2])
{
    lanes sums[3];
    UNROLLED_FOR (int row = 0; row < 3; row++) {
        sums[row] = view->to_pixels[row][3];
        FOR_EACH_AXIS (axis) sums[row] += view->to_pixels[row][axis] * position.at[axis];
    }
    const lanes magnification = DIMENSIONS == 2 ? (lanes)1.0f : sums[2] > 0.1f ? 1.0f / sums[2] : 0.0f;
    UNROLLED_FOR (int axis = 0; axis < 2; axis++) pixel[axis] = within(sums[axis] * magnification, -1e6f, 1e6f);
    return magnification;
}

/* The words are picked by constant indices: a variable one would copy the whole view into a GPU's private memory. */
INLINE bool is_clear(const PointView *view, int obstacle)
{
    uint word = 0;
    UNROLLED_FOR (int i = 0; i < (int)(sizeof view->clear_obstacles / sizeof word); i++)
        word |= i == obstacle / 32 ? view->clear_obstacles[i] : 0;
    return word >> obstacle % 32 & 1;
}

/* Sphere tracing toward the camera: gives 0 if an opaque obstacle is in the way, else 1. */
INLINE lanes visibility(const PointView *view, Point position, __global const Shape *obstacles)
{
    Point to_eye;
    FOR_EACH_AXIS (axis) to_eye.at[axis] = view->eye[axis] - position.at[axis];
    const lanes whole = distance_of(to_eye);
    lanes gone = 0.0f, seen = 1.0f;
    for (int stride = 0; stride < 16 && any_lane(seen * (1.0f - gone) > (lanes)0.0f); stride++) {
        Point at;
        FOR_EACH_AXIS (axis) at.at[axis] = position.at[axis] + gone * to_eye.at[axis];
        lanes gap = 1e30f;
        for (int i = 0; i < view->obstacle_count; i++)
            if (!is_clear(view, i)) gap = lesser(stored_distance(obstacles, obstacles[i], at, FLT_MAX), gap);
        seen = gap < 0.0f ? 0.0f : seen;
        gone = lesser(gone + greater(gap / whole, 0.0f) + 0.002f, 1.0f);
    }
    return seen;
}

typedef union {
    lanes all;
    float at[LANES];
} LaneValues;
