/* A shadow map of the obstacles: for each texel of the caustics map, the height at which the sun's ray ends. A point on
 * a ray is named by its height, and lengths are in metres until the result is stored. */
#include "kernels/core/scene/shape.cl"
#include "kernels/render/surface/records.h"
#include "kernels/render/texels.h"

#define HIGHEST 8.0f /* longest sides: above any obstacle that is in view */
enum { MAX_STRIDES = 128 };

/* The shape as src/render/scene3d draws it. */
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

INLINE Point on_ray(Point on_floor, SunMap map, lanes height)
{
    FOR_EACH_AXIS (axis) on_floor.at[axis] += height * (map.to_sun[axis] / map.to_sun[1]);
    return on_floor;
}

/* Raises `ground` to where the rays meet the shape: by the slab method to its box, and then by sphere tracing (Hart
 * 1996). */
INLINE lanes meet_shape(__global const Shape *shapes, Shape shape, SunMap map, Point on_floor, lanes ground)
{
    const Point from = from_centre(shape, unrotated(shape, on_floor));
    const Point above = from_centre(shape, unrotated(shape, on_ray(on_floor, map, 1.0f)));
    lanes height = HIGHEST / map.scale, bottom = ground;
    FOR_EACH_AXIS (axis) {
        const lanes rate = 1.0f / (above.at[axis] - from.at[axis] + 1e-12f), middle = -from.at[axis] * rate;
        const lanes reach = (shape.half_sides[axis] + shape.radius) * magnitude(rate);
        height = lesser(middle + reach, height);
        bottom = greater(middle - reach, bottom);
    }
    /* A ray that grazes a wall all the way must still reach the bottom. */
    const float texel = map.texel / map.scale;
    const lanes least_fall = greater((height - bottom) * (1.0f / MAX_STRIDES), 0.5f * texel * map.to_sun[1]);
    for (int stride = 0; stride < MAX_STRIDES && any_lane(height > bottom); stride++) {
        const lanes gap = stored_distance(shapes, shape, on_ray(on_floor, map, height), FLT_MAX);
        const int_lanes hits = (height > bottom) & (gap < 0.1f * texel);
        ground = hits ? height : ground;
        height = hits ? bottom : greater(height - greater(gap * map.to_sun[1], least_fall), bottom);
    }
    return ground;
}

/* `casters` lists the obstacles that cast a shadow. */
__kernel void find_ground(__global float *ground, SunMap map, __global const Shape *shapes, __global const int *casters,
                          int caster_count)
{
    const int z = get_global_id(1);
    const float lowest = map.walled[1][0] ? 0.0f : NO_GROUND;
    FOR_EACH_SPAN (x, map.size[0]) {
        const Point on_floor = {{(map.low[0] + (to_float(x + LANE_NUMBERS) + 0.5f) * map.texel) / map.scale,
                                 (lanes)0.0f, (lanes)((map.low[1] + (z + 0.5f) * map.texel) / map.scale)}};
        const float start = lowest / map.scale;
        lanes height = start;
        for (int i = 0; i < caster_count; i++)
            height = meet_shape(shapes, as_drawn(shapes[casters[i]], map), map, on_floor, height);
        store(ground + map.origin + z * map.pitch + x, height > start ? height * map.scale : (lanes)lowest);
    }
}
