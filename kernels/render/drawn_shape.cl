/* Obstacles as src/render/scene3d draws them, and the stretch of a ray that may meet one. Lengths are in metres. */
#pragma once

#include "kernels/core/scene/shape.cl"
#include "kernels/render/surface/records.h"

#define HIGHEST 8.0f /* longest sides: above any obstacle that is in view */

INLINE Shape as_drawn(Shape shape, SunMap map)
{
    /* The solver may thicken a thin mesh by far more than is seen. */
    const float longest = GREATER_OF(GREATER_OF(shape.half_sides[0], shape.half_sides[1]), shape.half_sides[2]);
    shape.growth = LESSER_OF(shape.growth, longest * (1.0f / 48));
    if (!SHAPE_IS_BOX(shape) || shape.hollow != 0.0f || shape.angle != 0.0f) return shape;
    FOR_EACH_AXIS (axis) { /* a block that runs into a wall ends there */
        float low = shape.centre[axis] - shape.half_sides[axis], high = shape.centre[axis] + shape.half_sides[axis];
        if (map.walled[axis][0]) low = LESSER_OF(GREATER_OF(low, 0.0f), high);
        if (map.walled[axis][1]) high = LESSER_OF(GREATER_OF(map.sides[axis] / map.scale, low), high);
        shape.centre[axis] = 0.5f * (low + high);
        shape.half_sides[axis] = 0.5f * (high - low);
    }
    return shape;
}

/* The distance to the shape. Beside the box of an SDF it goes on growing from the value at the box's face. */
INLINE lanes smooth_distance(__global const Shape *shapes, Shape shape, Point point)
{
    point = unrotated(shape, point);
    const lanes to_box = shape_distance(shape, point);
    if (!shape.sdf) return to_box;
    const lanes inner = texel_size(shape) * sdf_value(shapes, shape, point, 0) - shape.growth;
    return (to_box > 0.0f) & (inner > 0.0f) ? root(inner * inner + to_box * to_box) : greater(inner, to_box);
}

/* Rays are start + t × direction. */
typedef struct {
    Point start, direction;
} Rays;

typedef struct {
    lanes near, far; /* empty if near > far */
} RayInterval;

INLINE Point along_rays(Rays rays, lanes t)
{
    FOR_EACH_AXIS (axis) rays.start.at[axis] += t * rays.direction.at[axis];
    return rays.start;
}

/* The slab method: the part of `whole` that lies within `margin` of the shape's box. */
INLINE RayInterval clip_to_shape(RayInterval whole, Rays rays, Shape shape, float margin)
{
    const Point from = from_centre(shape, unrotated(shape, rays.start));
    const Point next = from_centre(shape, unrotated(shape, along_rays(rays, 1.0f)));
    FOR_EACH_AXIS (axis) {
        const lanes rate = 1.0f / (next.at[axis] - from.at[axis] + 1e-12f), middle = -from.at[axis] * rate;
        const lanes reach = (shape.half_sides[axis] + shape.radius + margin) * magnitude(rate);
        whole.far = lesser(middle + reach, whole.far);
        whole.near = greater(middle - reach, whole.near);
    }
    return whole;
}

/* The sun's rays through a span of the map's texels. Their t is the height. */
INLINE Rays sun_rays(SunMap map, int x, int z)
{
    const Point on_floor = {{(map.low[0] + (to_float(x + LANE_NUMBERS) + 0.5f) * map.texel) / map.scale, (lanes)0.0f,
                             (lanes)((map.low[1] + (z + 0.5f) * map.texel) / map.scale)}};
    return (Rays){on_floor,
                  {{(lanes)(map.to_sun[0] / map.to_sun[1]), (lanes)1.0f, (lanes)(map.to_sun[2] / map.to_sun[1])}}};
}
