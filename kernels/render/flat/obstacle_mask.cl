/* How much of each pixel obstacles cover. */
#include "kernels/core/scene/shape.cl"

__kernel void cover_pixels(__global float *texels, int pitch, Triple pixel_size, __global const Shape *obstacles,
                           int count)
{
    FOR_EACH_SPAN (x, pitch) {
        const Point centre = place_of((Span){{x, get_global_id(1), 0}, 0}, -1, pixel_size);
        const lanes distance = nearest_shape_within(obstacles, count, centre, pixel_size.at[1]).distance;
        store(texels + x + pitch * get_global_id(1), saturate(0.5f - distance / pixel_size.at[1]));
    }
}
