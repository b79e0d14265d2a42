/* The union of all obstacles as one distance field. A texel holds the distance to the nearest obstacle in longest
 * sides, and then that obstacle's index. */
#include "kernels/core/compute/pixels.cl"
#include "kernels/render/drawn_shape.cl"

/* The volume starts `margin` outside the domain. It and `texel` are in longest sides. */
__kernel void merge_obstacles(__global uint *texels, int width, int height, float texel, float margin, SunMap map,
                              __global const Shape *shapes, __global const int *casters, int caster_count)
{
    const int y = get_global_id(1), z = get_global_id(2);
    FOR_EACH_SPAN (x, width) {
        const Span span = {{x, y, z}, 0};
        Point point;
        FOR_EACH_AXIS (axis) point.at[axis] = ((to_float(coordinate(span, axis)) + 0.5f) * texel - margin) / map.scale;
        lanes least = 1.0f / map.scale, nearest = 0.0f;
        for (int i = 0; i < caster_count; i++) {
            const Shape shape = as_drawn(shapes[casters[i]], map);
            if (shape.sdf && !any_lane(shape_distance(shape, unrotated(shape, point)) < least)) continue;
            const lanes distance = smooth_distance(shapes, shape, point);
            nearest = distance < least ? (lanes)casters[i] : nearest;
            least = lesser(distance, least);
        }
        store_word_pairs(texels + 2 * ((z * height + y) * width + x), as_uint_lanes(least * map.scale),
                         as_uint_lanes(nearest));
    }
}
