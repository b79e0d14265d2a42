/* A shadow map of the obstacles: for each texel of the caustics map, the height at which the sun's ray ends. A point on
 * a ray is named by its height, and lengths are in metres until the result is stored. */
#include "kernels/render/drawn_shape.cl"
#include "kernels/render/texels.h"

enum { MAX_STRIDES = 128 };

/* Raises `ground` to where the rays meet the shape: by the slab method to its box, and then by sphere tracing (Hart
 * 1996). */
INLINE lanes meet_shape(__global const Shape *shapes, Shape shape, SunMap map, Rays rays, lanes ground)
{
    const RayInterval inside = clip_to_shape((RayInterval){ground, (lanes)(HIGHEST / map.scale)}, rays, shape, 0.0f);
    const lanes bottom = inside.near;
    lanes height = inside.far;
    /* A ray that grazes a wall all the way must still reach the bottom. */
    const float texel = map.texel / map.scale;
    const lanes least_fall = greater((height - bottom) * (1.0f / MAX_STRIDES), 0.5f * texel * map.to_sun[1]);
    for (int stride = 0; stride < MAX_STRIDES && any_lane(height > bottom); stride++) {
        const lanes gap = stored_distance(shapes, shape, along_rays(rays, height), FLT_MAX);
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
        const float start = lowest / map.scale;
        lanes height = start;
        for (int i = 0; i < caster_count; i++)
            height = meet_shape(shapes, as_drawn(shapes[casters[i]], map), map, sun_rays(map, x, z), height);
        store(ground + map.origin + z * map.pitch + x, height > start ? height * map.scale : (lanes)lowest);
    }
}
