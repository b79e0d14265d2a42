/* A source acts a little beyond its shape, so that the grid can hold it. It must not reach through a wall that it only
 * touches. */
#pragma once

#include "kernels/sim/shapes/barriers.cl"

enum { MOST_PROBES = 64 };
#define NUDGE_SHARE 0.02f /* of a wall's least thickness: the step of a finite difference */

/* The point that lies `inset` metres inside a convex shape, nearest to a point outside it. */
INLINE Point nearest_inside(Shape shape, Point point, lanes distance, float inset, float nudge)
{
    Point normal;
    FOR_EACH_AXIS (axis) {
        Point next = point;
        next.at[axis] += nudge;
        normal.at[axis] = shape_distance(shape, next) - distance;
    }
    return moved(point, -(distance + inset) / greater(norm_of(normal), 1e-3f * nudge), normal);
}

/* Whether the line from the source to a point leads deeper into an obstacle anywhere. It may lead out of one, since
 * a thin wall is widened, and can then swallow a source that stands on it. Only the lanes of `matters` are tested. */
INLINE int_lanes is_walled_off(__global const Shape *store, Barriers barriers, Shape source, Point point,
                               int_lanes matters)
{
    const lanes distance = shape_distance(source, point);
    matters &= distance > 0.0f;
    if (!any_lane(matters)) return matters;
    const float nudge = NUDGE_SHARE * barriers.thickness, stride = 0.5f * barriers.thickness;
    float inset = stride;
    FOR_EACH_AXIS (axis) inset = LESSER_OF(inset, source.half_sides[axis] + source.radius);
    const Point start = nearest_inside(source, point, distance, inset, nudge), line = moved(point, -1.0f, start);
    const lanes length = distance + inset;
    lanes along = 0.0f, last = -FAR_AWAY;
    int_lanes is_behind = 0;
#pragma nounroll
    for (int probe = 0; probe < MOST_PROBES && any_lane(matters); probe++) {
        const lanes clearance = clearance_at(store, barriers, moved(start, along / length, line));
        is_behind |= matters & (clearance < lesser(last, 0.0f) - 0.05f * nudge);
        matters &= !is_behind & (along < length);
        along = lesser(along + (probe ? greater(clearance, stride) : (lanes)nudge), length);
        last = clearance;
    }
    return is_behind | matters;
}
