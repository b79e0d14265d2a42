/* The occlusion map. A texel has four channels of 16 bits:
 *
 *   the share of the sun's disc that the floor sees there;
 *   the share of the sky that it sees, which is ambient occlusion;
 *   the height of the first obstacle on the sun's ray, as BLOCKER_LOW and BLOCKER_SPAN have it. */
#include "kernels/core/compute/pixels.cl"
#include "kernels/render/drawn_shape.cl"
#include "kernels/render/texels.h"

enum { MAX_CONE_STEPS = 48, SKY_PROBES = 4 };
#define LOWEST_PROBE 0.012f /* longest sides */
#define PROBE_GROWTH 2.6f
#define SKY_REACH 0.21f /* the highest probe */

typedef struct {
    lanes clearance; /* the least distance to an obstacle over the radius of the sun's cone there */
    lanes blocker;   /* m */
} SunCone;

/* Cone tracing of a distance field, from the top down. */
INLINE SunCone trace_cone(SunCone cone, __global const Shape *shapes, Shape shape, SunMap map, Rays rays, float spread)
{
    const float texel = map.texel / map.scale, lowest = map.walled[1][0] ? 0.0f : BLOCKER_LOW / map.scale;
    const float top = shape.centre[1] + shape.radius + shape.half_sides[0] + shape.half_sides[1] + shape.half_sides[2];
    const RayInterval inside = clip_to_shape((RayInterval){(lanes)lowest, (lanes)(HIGHEST / map.scale)}, rays, shape,
                                             texel + spread * GREATER_OF(top, 0.0f));
    const lanes least_fall =
        greater((inside.far - inside.near) * (1.0f / MAX_CONE_STEPS), 0.7f * texel * map.to_sun[1]);
    lanes height = inside.far;
    for (int step = 0; step <= MAX_CONE_STEPS && any_lane(height >= inside.near); step++) {
        const lanes gap = smooth_distance(shapes, shape, along_rays(rays, height));
        const lanes radius = 0.7f * texel + spread * greater(height, 0.0f);
        const int_lanes is_inside = height >= inside.near;
        cone.clearance = is_inside ? lesser(gap / radius, cone.clearance) : cone.clearance;
        cone.blocker = is_inside & (gap < 0.1f * texel) ? greater(height - gap, cone.blocker) : cone.blocker;
        height -= cone.clearance <= -1.0f && cone.blocker >= height
                      ? (lanes)1e9f
                      : greater(0.6f * magnitude(gap) * map.to_sun[1], least_fall);
    }
    return cone;
}

/* A point at height h over an open floor is at least h from anything. The nearer an obstacle is, the more it hides. */
INLINE void probe_sky(lanes hidden[SKY_PROBES], __global const Shape *shapes, Shape shape, SunMap map, Point on_floor)
{
    if (!any_lane(shape_distance(shape, unrotated(shape, on_floor)) < (lanes)(2.0f * SKY_REACH / map.scale))) return;
    float height = LOWEST_PROBE / map.scale;
    UNROLLED_FOR (int probe = 0; probe < SKY_PROBES; probe++, height *= PROBE_GROWTH) {
        on_floor.at[1] = height;
        hidden[probe] = greater(0.5f - smooth_distance(shapes, shape, on_floor) * (0.5f / height), hidden[probe]);
    }
}

__kernel void find_occlusion(__global uint *texels, SunMap map, float sun_radius, __global const Shape *shapes,
                             __global const int *casters, int caster_count)
{
    const int z = get_global_id(1);
    FOR_EACH_SPAN (x, map.size[0]) {
        const Rays rays = sun_rays(map, x, z);
        SunCone cone = {(lanes)1.0f, (lanes)(BLOCKER_LOW / map.scale)};
        lanes hidden[SKY_PROBES], sky = 1.0f;
        UNROLLED_FOR (int probe = 0; probe < SKY_PROBES; probe++) hidden[probe] = 0.0f;
        for (int i = 0; i < caster_count; i++) {
            const Shape shape = as_drawn(shapes[casters[i]], map);
            cone = trace_cone(cone, shapes, shape, map, rays, sun_radius / map.to_sun[1]);
            probe_sky(hidden, shapes, shape, map, rays.start);
        }
        UNROLLED_FOR (int probe = 0; probe < SKY_PROBES; probe++) sky *= 1.0f - 0.6f * ease(1.15f * hidden[probe]);

        /* All that lies beyond the map takes its light from the border, so shadows fade toward that. */
        const lanes column = to_float(x + LANE_NUMBERS);
        const lanes inside = lesser(lesser(column, map.size[0] - 1.0f - column), LESSER_OF(z, map.size[1] - 1 - z));
        const lanes fade = ease(inside * (map.texel / 0.06f));
        const lanes channels[4] = {blend(1.0f, ease(0.5f + 0.5f * cone.clearance), fade), blend(1.0f, sky, fade),
                                   inside > 0.0f ? (cone.blocker * map.scale - BLOCKER_LOW) / BLOCKER_SPAN : 0.0f,
                                   (lanes)0.0f};
        store_shorts(texels + 2 * (z * map.pitch + x), channels);
    }
}
