/* Turns a camera's picture and its motion to lie as the fluid does, and lets the fluid follow them. */
#include "kernels/compute/sample.cl"
#include "kernels/world/mirror.h"

#define FOR_EACH_PIXEL(x, grid) for (int x = get_global_id(0); x < grid.cells[0]; x += get_global_size(0))

/* Pictures come top row first. */
INLINE int source_index(Grid grid, int x, int pitch, int flip)
{
    return (grid.cells[1] - 1 - (int)get_global_id(1)) * pitch + (flip ? grid.cells[0] - 1 - x : x);
}

__kernel void decode_picture(__global float *colour, Grid grid, __global const uchar4 *bytes,
                             __global const float *to_linear, int flip)
{
    FOR_EACH_PIXEL (x, grid) {
        const uchar4 pixel = bytes[source_index(grid, x, grid.cells[0], flip)];
        __global float *at = colour + own_span(grid, x).index;
        at[0] = to_linear[pixel.x];
        at[grid.plane] = to_linear[pixel.y];
        at[2 * grid.plane] = to_linear[pixel.z];
    }
}

__kernel void shrink_picture(__global uchar4 *small, Grid grid, __global const uchar4 *bytes, Grid full, int shrink)
{
    const int y = get_global_id(1);
    const float share = 1.0f / (shrink * shrink);
    FOR_EACH_PIXEL (x, grid) {
        float4 sum = 0.0f;
        for (int down = 0; down < shrink; down++)
            for (int across = 0; across < shrink; across++) {
                const int row = LESSER_OF(y * shrink + down, full.cells[1] - 1);
                const uchar4 pixel = bytes[row * full.cells[0] + LESSER_OF(x * shrink + across, full.cells[0] - 1)];
                sum += (float4)(pixel.x, pixel.y, pixel.z, pixel.w);
            }
        sum = sum * share + 0.5f;
        small[y * grid.cells[0] + x] = (uchar4)((uchar)sum.x, (uchar)sum.y, (uchar)sum.z, (uchar)sum.w);
    }
}

/* Motion counts in full from `sure_speed` on. */
INLINE void store_motion(__global float *motion, Grid grid, int x, float u, float v, float sure_speed)
{
    const float sureness = (u * u + v * v) / (sure_speed * sure_speed);
    __global float *at = motion + own_span(grid, x).index;
    at[0] = u;
    at[grid.plane] = v;
    at[2 * grid.plane] = LESSER_OF(sureness, 1.0f);
}

/* From a picture as src/world/push.h has it. `unit` is in m/s, for a picture of one pixel. */
__kernel void decode_motion(__global float *motion, Grid grid, __global const uchar4 *bytes, float unit,
                            float sure_speed)
{
    FOR_EACH_PIXEL (x, grid) {
        const uchar4 pixel = bytes[source_index(grid, x, grid.cells[0], 0)];
        store_motion(motion, grid, x, unit * grid.cells[0] * (256 * pixel.x + pixel.y - 32768),
                     -unit * grid.cells[1] * (256 * pixel.z + pixel.w - 32768), sure_speed);
    }
}

/* From pixels to m/s. */
__kernel void orient_motion(__global float *motion, Grid grid, __global const float *flow, int pitch, int plane,
                            int flip, float speed_of_pixel, float sure_speed)
{
    FOR_EACH_PIXEL (x, grid) {
        __global const float *from = flow + source_index(grid, x, pitch, flip);
        const float u = (flip ? -speed_of_pixel : speed_of_pixel) * from[0], v = -speed_of_pixel * from[plane];
        store_motion(motion, grid, x, u, v, sure_speed);
    }
}

INLINE void look(__global const float *planes, Crop crop, Span span, int face_axis, int channels, Sample *samples)
{
    Point point;
    FOR_EACH_AXIS (axis) {
        const lanes place = to_float(coordinate(span, axis)) + (axis == face_axis ? 0.0f : 0.5f);
        point.at[axis] = within(place * crop.scale[axis] + crop.shift[axis], 0.0f, crop.grid.cells[axis] - 1);
    }
    sample(planes, crop.grid, point, LINEAR_TAPS, channels, LOOK_IN_LINE, samples);
}

__kernel void follow_motion(__global float *velocity, Grid grid, __global const float *motion, Crop crop, float force,
                            float share)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        FOR_EACH_AXIS (axis) {
            Sample seen[3];
            look(motion, crop, span, axis, 3, seen);
            __global float *face = velocity + axis * grid.plane + span.index;
            store(face, blend(load(face), force * seen[axis].value, share * seen[2].value));
        }
    }
}

__kernel void follow_picture(__global float *dye, Grid grid, __global const float *colour, Crop colour_crop,
                             __global const float *motion, Crop motion_crop, Uptake uptake)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        Sample seen[3], moving = {(lanes)0.0f};
        look(colour, colour_crop, span, -1, 3, seen);
        if (uptake.ink + uptake.imprint > 0.0f)
            look(motion + 2 * motion_crop.grid.plane, motion_crop, span, -1, 1, &moving);
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            __global float *at = dye + channel * grid.plane + span.index;
            const lanes mirrored =
                blend(load(at), seen[channel].value, blend(uptake.picture, 1.0f, uptake.imprint * moving.value));
            store(at, blend(mirrored, uptake.ink_colour[channel], uptake.ink * moving.value));
        }
    }
}
