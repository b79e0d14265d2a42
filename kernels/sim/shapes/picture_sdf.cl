/* From a picture's alpha to its signed distance field (SDF), as sdf_from_alpha makes it on the host. Pictures are RGBA
 * bytes with the top row first, and an SDF has the bottom row first. */
#include "kernels/core/compute/pixels.cl"
#include "kernels/sim/shapes/connected_components.cl"
#include "kernels/sim/shapes/distance_transform.cl"
#include "kernels/sim/shapes/visitors.h"

__kernel void copy_outline(__global int *to, __global const int *from, int width, int flip)
{
    const int row = get_global_id(1) * width;
    for (int x = get_global_id(0); x < width; x += get_global_size(0))
        to[row + x] = from[row + (flip ? width - 1 - x : x)];
}

/* The pass along columns only counts rows, up and then down. `squares` has two planes: to the nearest pixel that is
 * mostly opaque, and to the nearest that is not. */
__kernel void transform_columns(__global float *squares, int pitch, __global const float *rgba, int width, int height)
{
    const int to_clear = get_global_id(1);
    FOR_EACH_SPAN (x, width) {
        __global float *column = squares + to_clear * pitch * height + x;
        lanes rows = UNREACHED;
        for (int y = 0; y < height; y++) {
            const int_lanes pixels = pixels_at(rgba + (height - 1 - y) * width, x, width) ^ -to_clear;
            rows = pixels < (int_lanes)0 ? (lanes)0.0f : rows + 1.0f;
            store(column + y * pitch, rows);
        }
        for (int y = height - 1; y >= 0; y--) {
            rows = lesser(load(column + y * pitch), rows + 1.0f);
            store(column + y * pitch, rows < (lanes)UNREACHED ? rows * rows : (lanes)UNREACHED);
        }
    }
}

/* With `to_linear`, three planes of colour follow the distances. */
__kernel void finish_picture_sdf(__global float *texels, int offset, __global const float *squares, int pitch,
                                 __global const float *rgba, int width, int height, __global const float *to_linear)
{
    const int y = get_global_id(1);
    const float far = width + height;
    __global float *row = texels + offset + y * width;
    FOR_EACH_SPAN (x, width) {
        const int_lanes pixels = pixels_at(rgba + (height - 1 - y) * width, x, width);
        const lanes square = load(squares + y * pitch + x) + load(squares + (height + y) * pitch + x);
        const lanes distance = square > (lanes)(far * far) ? (lanes)far : root(square) - 0.5f;
        /* Next to the contour, the pixel's own coverage gives the distance to sub-pixel precision. */
        const lanes near = 0.5f - channel_of(pixels, 3) / 255.0f;
        const lanes texel = square == (lanes)1.0f ? near : pixels < (int_lanes)0 ? -distance : distance;
        store_packed(row, x, width, as_int_lanes(texel));
        for (int k = 0; k < 3 && to_linear; k++)
            store_packed(row + (1 + k) * width * height, x, width,
                         as_int_lanes(gather(to_linear, pixels >> 8 * k & 255)));
    }
}

/* A region's sum of 2x + 1 over its texels, in two parts that cannot overflow. */
enum { SUM_LOW_BITS, SUM_HIGH_BITS, LOW_BITS = 12 };

INLINE int height_of(CellBox box)
{
    return box.high[1] - box.low[1];
}

INLINE void list_visitor(__global Visitors *visitors, __global const PixelRun *region)
{
    int slot = visitors->count;
    if (slot == MAX_VISITORS) {
        slot = 0;
        for (int i = 1; i < MAX_VISITORS; i++)
            if (height_of(visitors->at[i].box) < height_of(visitors->at[slot].box)) slot = i;
        if (height_of(region->box) <= height_of(visitors->at[slot].box)) return;
    } else {
        visitors->count++;
    }
    const float sum = (float)region->sums[SUM_HIGH_BITS] * (1 << LOW_BITS) + region->sums[SUM_LOW_BITS];
    visitors->at[slot].box = region->box;
    visitors->at[slot].middle = sum / (2.0f * region->area);
}

/* Lists the connected parts of an SDF's inside, where its sign bit is set. */
__kernel void find_visitors(__global Visitors *visitors, __global const float *texels, RegionLayout layout,
                            __global PixelRun *runs)
{
    label_components(runs, texels, layout, INT_MIN);
    FOR_EACH_RUN (run, runs, layout) {
        if (!run->kind) continue;
        const int sum = (run->start + run->end) * (run->end - run->start);
        group_add(&runs[run->root].sums[SUM_LOW_BITS], sum % (1 << LOW_BITS));
        group_add(&runs[run->root].sums[SUM_HIGH_BITS], sum >> LOW_BITS);
    }
    GROUP_BARRIER();
    if (IS_LEADER) {
        visitors->count = 0;
        for (int y = 0; y < layout.height; y++)
            FOR_EACH_RUN_IN_ROW (run, runs, layout, y)
                if (run->kind && run == runs + run->root) list_visitor(visitors, run);
    }
}
