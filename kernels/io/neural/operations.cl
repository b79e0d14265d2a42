/* Each operation fills one tile of its layer's output. */
#pragma once

#include "kernels/io/neural/tile.cl"

/* The input under the top left tap of a tile's first pixel, and the rows of the filter that lie inside the input. */
typedef struct {
    int start, first_row, end_row;
} Footprint;

INLINE Footprint find_footprint(__global const NetworkLayer *layer, TilePosition at)
{
    const int left = at.x * layer->stride[0] - layer->padding[0], top = at.y * layer->stride[1] - layer->padding[1];
    const int below = layer->input.height - top;
    return (Footprint){row_start(&layer->input, at.band, top) + left * layer->input.pixel_pitch, top < 0 ? -top : 0,
                       below < layer->filter[1] ? below : layer->filter[1]};
}

INLINE void fill_tile(lanes *tile, lanes value)
{
    FOR_EACH_PIXEL (i) tile[i] = value;
}

/* Taking several inputs at a time spreads the cost of working out each pixel's address. */
enum { UNROLLED_INPUTS = 4 };

/* Takes `count` inputs of each pixel, and moves both pointers on. */
INLINE void multiply_add(lanes *tile, __global const float **from, long step, __global const float **weights,
                         int weight_step, int count)
{
    UNROLLED_FOR (int k = 0; k < count; k++) {
        const lanes weight = load(*weights + k * weight_step);
        FOR_EACH_PIXEL (i) tile[i] += weight * (*from + i * step)[k];
    }
    *from += count;
    *weights += count * weight_step;
}

/* The inputs under one row of a filter lie in one run, which is multiplied by a matrix. weights.c has its layout. */
INLINE void convolve(lanes *tile, __global const float *arena, __global const NetworkLayer *layer,
                     __global const float *constants, TilePosition at)
{
    const Footprint footprint = find_footprint(layer, at);
    const int run = (layer->filter[0] - 1) * layer->input.pixel_pitch + layer->input.channels;
    const long step = layer->stride[0] * layer->input.pixel_pitch;
    const int weight_step = LANES > 1 ? LANES : layer->output.pixel_pitch;
    __global const float *weights = constants + layer->weights + at.channel * (LANES > 1 ? layer->filter[1] * run : 1) +
                                    footprint.first_row * run * weight_step;
    fill_tile(tile, load(constants + layer->biases + at.channel));
    for (int row = footprint.first_row; row < footprint.end_row; row++) {
        __global const float *from = arena + (footprint.start + row * layer->input.row_pitch);
        int left = run;
        for (; left >= UNROLLED_INPUTS; left -= UNROLLED_INPUTS)
            multiply_add(tile, &from, step, &weights, weight_step, UNROLLED_INPUTS);
        for (; left > 0; left--) multiply_add(tile, &from, step, &weights, weight_step, 1);
    }
}

/* With a constant size and stride, each input is loaded once for all the taps that use it. */
INLINE void filter_channels(lanes *tile, __global const float *arena, __global const NetworkLayer *layer,
                            __global const float *constants, TilePosition at, int size, int stride)
{
    const Footprint footprint = find_footprint(layer, at);
    const long pitch = layer->input.pixel_pitch;
    for (int row = footprint.first_row; row < footprint.end_row; row++) {
        __global const float *from = arena + (footprint.start + row * layer->input.row_pitch + at.channel);
        __global const float *weights = constants + layer->weights + row * size * pitch + at.channel;
        FOR_EACH_PIXEL (i)
            UNROLLED_FOR (int tap = 0; tap < size; tap++)
                tile[i] += load(weights + tap * pitch) * load(from + (i * stride + tap) * pitch);
    }
}

INLINE void convolve_depthwise(lanes *tile, __global const float *arena, __global const NetworkLayer *layer,
                               __global const float *constants, TilePosition at)
{
    const int size = layer->filter[0], stride = layer->stride[0];
    fill_tile(tile, load(constants + layer->biases + at.channel));
    if (size == 3 && stride == 1)
        filter_channels(tile, arena, layer, constants, at, 3, 1);
    else if (size == 3)
        filter_channels(tile, arena, layer, constants, at, 3, 2);
    else if (stride == 1)
        filter_channels(tile, arena, layer, constants, at, 5, 1);
    else
        filter_channels(tile, arena, layer, constants, at, 5, 2);
}

INLINE int nearest_index(int index, int count)
{
    return index < 0 ? 0 : index < count ? index : count - 1;
}

/* A tap outside the input repeats one inside, which leaves the maximum as it is. */
INLINE void max_pool(lanes *tile, __global const float *arena, __global const NetworkLayer *layer, TilePosition at)
{
    __global const TensorView *input = &layer->input;
    fill_tile(tile, -FLT_MAX);
    for (int row = 0; row < layer->filter[1]; row++) {
        const int y = nearest_index(at.y * layer->stride[1] - layer->padding[1] + row, input->height);
        __global const float *from = arena + row_start(input, at.band, y) + at.channel;
        for (int tap = 0; tap < layer->filter[0]; tap++)
            FOR_EACH_PIXEL (i) {
                const int x = nearest_index((at.x + i) * layer->stride[0] - layer->padding[0] + tap, input->width);
                tile[i] = greater(tile[i], load(from + x * input->pixel_pitch));
            }
    }
}

/* Two neighbours along an axis, and the weight of the second. */
typedef struct {
    int first, second;
    float weight;
} Interpolation;

INLINE Interpolation interpolation(__global const NetworkLayer *layer, int axis, int position, int count)
{
    const float exact = position * layer->scale[axis] + layer->shift[axis];
    const float inside = exact > 0.0f ? exact : 0.0f;
    const int whole = (int)inside, last = count - 1;
    return (Interpolation){whole < last ? whole : last, whole < last ? whole + 1 : last, inside - whole};
}

INLINE void resize_bilinear(lanes *tile, __global const float *arena, __global const NetworkLayer *layer,
                            TilePosition at)
{
    __global const TensorView *input = &layer->input;
    const Interpolation down = interpolation(layer, 1, at.y, input->height);
    __global const float *upper = arena + row_start(input, at.band, down.first) + at.channel;
    __global const float *lower = arena + row_start(input, at.band, down.second) + at.channel;
    FOR_EACH_PIXEL (i) {
        const Interpolation across = interpolation(layer, 0, at.x + i, input->width);
        const int left = across.first * input->pixel_pitch, right = across.second * input->pixel_pitch;
        tile[i] = blend(blend(load(upper + left), load(lower + left), down.weight),
                        blend(load(upper + right), load(lower + right), down.weight), across.weight);
    }
}

INLINE void copy_channels(lanes *tile, __global const float *arena, __global const NetworkLayer *layer, TilePosition at)
{
    const int count = layer->input.channels - at.channel;
    fill_tile(tile, 0.0f);
    if (count > 0) add_tile(tile, arena, &layer->input, at);
    if (count < LANES)
        FOR_EACH_PIXEL (i) tile[i] = LANE_NUMBERS < count ? tile[i] : 0.0f;
}

INLINE void gate_channels(lanes *tile, __global const float *arena, __global const NetworkLayer *layer, TilePosition at)
{
    const lanes factor = load(arena + row_start(&layer->gate, at.band, 0) + at.channel);
    __global const float *from = arena + tile_start(&layer->input, at);
    const long pitch = layer->input.pixel_pitch;
    FOR_EACH_PIXEL (i) tile[i] = factor * load(from + i * pitch);
}

/* Averages a row or a column into the tile's first pixel. The other pixels hold partial sums on the way. */
INLINE void take_mean(lanes *tile, __global const float *arena, __global const NetworkLayer *layer, TilePosition at)
{
    const bool of_row = layer->operation == OPERATION_ROW_MEAN;
    const int count = of_row ? layer->input.width : layer->input.height;
    const long step = of_row ? layer->input.pixel_pitch : layer->input.row_pitch;
    __global const float *from = arena + tile_start(&layer->input, at);
    int done = 0;
    fill_tile(tile, 0.0f);
    for (; done + TILE_PIXELS <= count; done += TILE_PIXELS)
        FOR_EACH_PIXEL (i) tile[i] += load(from + (done + i) * step);
    for (; done < count; done++) tile[0] += load(from + done * step);
    UNROLLED_FOR (int i = 1; i < TILE_PIXELS; i++) tile[0] += tile[i];
    tile[0] *= 1.0f / count;
}

/* With a block above 1 this is depth-to-space: a pixel's channels are the rows of its block, one after another. */
INLINE void export_tile(__global float *target, __global const float *arena, __global const NetworkLayer *layer,
                        TilePosition at)
{
    __global const TensorView *input = &layer->input;
    const int run = input->channels / layer->block, pitch = input->pixel_pitch;
    const int count = input->width - at.x < TILE_PIXELS ? input->width - at.x : TILE_PIXELS;
    __global const float *from = arena + tile_start(input, at);
    for (int lane = 0; lane < LANES && at.channel + lane < input->channels; lane++) {
        const int channel = at.channel + lane, y = at.y * layer->block + channel / run;
        __global float *to = target + layer->target_offset + (y * input->width + at.x) * run + channel % run;
        for (int i = 0; i < count; i++) to[i * run] = from[i * pitch + lane];
    }
}
