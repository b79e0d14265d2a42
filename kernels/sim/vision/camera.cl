/* Warps a camera's picture and its optical flow onto the view plane, with y up, as the fluid's grids have it. */
#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/core/compute/pixels.cl"
#include "kernels/sim/vision/camera.h"

#define FOR_EACH_PIXEL(x, grid) for (int x = get_global_id(0); x < grid.cells[0]; x += get_global_size(0))

/* Pictures come top row first. */
INLINE int source_index(Grid grid, int x, int pitch, int flip)
{
    return (grid.cells[1] - 1 - (int)get_global_id(1)) * pitch + (flip ? grid.cells[0] - 1 - x : x);
}

__kernel void decode_picture(__global float *colour, Grid grid, __global const uchar4 *bytes,
                             __global const float *to_linear, int flip, int has_mask)
{
    FOR_EACH_PIXEL (x, grid) {
        const uchar4 pixel = bytes[source_index(grid, x, grid.cells[0], flip)];
        __global float *at = colour + own_span(grid, x).index;
        at[0] = to_linear[pixel.x];
        at[grid.plane] = to_linear[pixel.y];
        at[2 * grid.plane] = to_linear[pixel.z];
        at[3 * grid.plane] = has_mask ? pixel.w * (1.0f / 255) : 0.0f;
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

/* The third plane is a confidence that grows with the square of the speed, and reaches 1 at `confident_speed`. */
INLINE void store_motion(__global float *motion, Grid grid, int x, float u, float v, float confident_speed)
{
    const float confidence = (u * u + v * v) / (confident_speed * confident_speed);
    __global float *at = motion + own_span(grid, x).index;
    at[0] = u;
    at[grid.plane] = v;
    at[2 * grid.plane] = LESSER_OF(confidence, 1.0f);
}

/* From a picture as src/sim/vision/motion_picture.h has it. `unit` is in m/s, for a picture of one pixel. */
__kernel void decode_motion(__global float *motion, Grid grid, __global const uchar4 *bytes, float unit,
                            float confident_speed)
{
    FOR_EACH_PIXEL (x, grid) {
        const uchar4 pixel = bytes[source_index(grid, x, grid.cells[0], 0)];
        store_motion(motion, grid, x, unit * grid.cells[0] * (256 * pixel.x + pixel.y - 32768),
                     -unit * grid.cells[1] * (256 * pixel.z + pixel.w - 32768), confident_speed);
    }
}

/* Converts optical flow from pixels in a frame, with y down, to m/s, with y up. */
__kernel void orient_motion(__global float *motion, Grid grid, __global const float *flow, int pitch, int plane,
                            int flip, float speed_of_pixel, float confident_speed)
{
    FOR_EACH_PIXEL (x, grid) {
        __global const float *from = flow + source_index(grid, x, pitch, flip);
        const float u = (flip ? -speed_of_pixel : speed_of_pixel) * from[0], v = -speed_of_pixel * from[plane];
        store_motion(motion, grid, x, u, v, confident_speed);
    }
}

INLINE Point map_point(Homography map, lanes x, lanes y)
{
    const lanes weight = 1.0f / (map.at[2][0] * x + map.at[2][1] * y + map.at[2][2]);
    return (Point){{(map.at[0][0] * x + map.at[0][1] * y + map.at[0][2]) * weight,
                    (map.at[1][0] * x + map.at[1][1] * y + map.at[1][2]) * weight}};
}

/* How far a position in the framed picture lies beyond the crop or the camera's picture, in shares of their sides. */
INLINE lanes distance_outside(Warp warp, lanes x, lanes y, Point source)
{
    const lanes beyond_crop =
        greater(greater(warp.crop[0] - x, x - warp.crop[2]), greater(warp.crop[1] - y, y - warp.crop[3]));
    return greater(beyond_crop, greater(magnitude(source.at[0] - 0.5f), magnitude(source.at[1] - 0.5f)) - 0.5f);
}

/* Beyond the picture's sides its edge pixels repeat and fade to black, and the mask is 0. */
__kernel void frame_picture(__global float *framed, int width, int height, __global const float *whole, int whole_width,
                            int whole_height, Warp warp, int has_mask)
{
    const lanes y = (get_global_id(1) + 0.5f) / height;
    FOR_EACH_SPAN (x, width) {
        const lanes across = (to_float(LANE_NUMBERS + x) + 0.5f) / (float)width;
        const lanes outside = distance_outside(warp, across, y, map_point(warp.to_camera, across, y));
        const Point source = map_point(warp.to_camera, within(across, warp.crop[0], warp.crop[2]),
                                       within(y, warp.crop[1], warp.crop[3]));
        lanes channels[4];
        sample_pixels(whole, whole_width, whole_height, source.at[0] * (float)whole_width,
                      source.at[1] * (float)whole_height, channels);
        const lanes light = ease(1.0f - outside * (1.0f / MARGIN_FADE));
        UNROLLED_FOR (int k = 0; k < 3; k++) channels[k] *= light;
        if (has_mask) channels[3] = outside > (lanes)0.0f ? (lanes)0.0f : channels[3];
        store_pixels(framed + get_global_id(1) * width, x, width, channels);
    }
}

/* A pixel's motion is where its content goes in the framed picture, so a view that pans moves nothing. `sides` is that
 * of the camera's picture in the flow's pixels, and `speeds` the m/s of crossing the framed picture in one frame. */
__kernel void frame_motion(__global float *motion, Grid grid, __global const float *flow, int pitch, int plane,
                           Pair sides, Warp warp, Pair speeds, int flip, float confident_speed)
{
    const lanes y = 1.0f - (get_global_id(1) + 0.5f) / grid.cells[1];
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const lanes shown = (to_float(LANE_NUMBERS + x) + 0.5f) / (float)grid.cells[0];
        const lanes across = flip ? 1.0f - shown : shown;
        const Point source = map_point(warp.to_camera, across, y);
        const int_lanes at = to_int(within(source.at[0] * sides.at[0], 0.0f, sides.at[0] - 0.5f)) +
                             to_int(within(source.at[1] * sides.at[1], 0.0f, sides.at[1] - 0.5f)) * pitch;
        const lanes right = gather(flow, at), down = gather(flow + plane, at);
        const Point later =
            map_point(warp.from_camera, source.at[0] + right / sides.at[0], source.at[1] + down / sides.at[1]);
        const int_lanes moves = ((right != (lanes)0.0f) | (down != (lanes)0.0f)) &
                                (distance_outside(warp, across, y, source) <= (lanes)0.0f);
        const lanes u =
            moves ? within(later.at[0] - across, -1.0f, 1.0f) * (flip ? -speeds.at[0] : speeds.at[0]) : (lanes)0.0f;
        const lanes v = moves ? within(y - later.at[1], -1.0f, 1.0f) * speeds.at[1] : (lanes)0.0f;
        __global float *to = motion + own_span(grid, x).index;
        store(to, u);
        store(to + grid.plane, v);
        store(to + 2 * grid.plane, lesser((u * u + v * v) / (confident_speed * confident_speed), 1.0f));
    }
}

/* Gives a picture the alpha of a smaller one. */
__kernel void take_alpha(__global float *rgba, int width, int height, __global const float *small, int small_width,
                         int small_height)
{
    __global float *row = rgba + get_global_id(1) * width;
    FOR_EACH_SPAN (x, width) {
        lanes channels[4];
        sample_pixels(small, small_width, small_height,
                      (to_float(LANE_NUMBERS + x) + 0.5f) * ((float)small_width / width),
                      (get_global_id(1) + 0.5f) * small_height / height, channels);
        store_alpha(row, x, width, channels[3]);
    }
}

/* Gathers green and alpha at some pixels. An index of -1 gives zeros. */
__kernel void sample_mask(__global ushort *samples, __global const int *pixels, int count, __global const uchar4 *bytes)
{
    for (int i = get_global_id(0); i < count; i += get_global_size(0))
        samples[i] = pixels[i] < 0 ? 0 : bytes[pixels[i]].y | bytes[pixels[i]].w << 8;
}

/* Samples the motion's two components on a coarser grid, with the top row first. */
__kernel void sample_motion(__global float *samples, int width, int height, __global const float *motion, Grid grid)
{
    const int row = get_global_id(1), y = (2 * (height - 1 - row) + 1) * grid.cells[1] / (2 * height);
    for (int x = get_global_id(0); x < width; x += get_global_size(0)) {
        const int at = span_at(grid, (2 * x + 1) * grid.cells[0] / (2 * width), y, 0).index;
        samples[2 * (row * width + x)] = motion[at];
        samples[2 * (row * width + x) + 1] = motion[at + grid.plane];
    }
}
