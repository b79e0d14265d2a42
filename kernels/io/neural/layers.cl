/* Runs the layers of a network. On a CPU a work item takes a band of rows through a whole group of layers, row by row,
 * so that a row is still in the cache when the next layer needs it. On a GPU a launch has one layer, and a work item
 * one tile. schedule.c makes the groups. */
#pragma once

#include "kernels/io/neural/operations.cl"

INLINE void run_tile(__global float *arena, __global float *target, __global const NetworkLayer *layer,
                     __global const float *constants, TilePosition at, int operation)
{
    lanes tile[TILE_PIXELS];
    switch (operation) {
    case OPERATION_CONVOLUTION: convolve(tile, arena, layer, constants, at); break;
    case OPERATION_DEPTHWISE: convolve_depthwise(tile, arena, layer, constants, at); break;
    case OPERATION_MAX_POOL: max_pool(tile, arena, layer, at); break;
    case OPERATION_RESIZE: resize_bilinear(tile, arena, layer, at); break;
    case OPERATION_COPY: copy_channels(tile, arena, layer, at); break;
    case OPERATION_GATE: gate_channels(tile, arena, layer, at); break;
    case OPERATION_EXPORT: export_tile(target, arena, layer, at); return;
    default: take_mean(tile, arena, layer, at);
    }
    finish_tile(tile, arena, layer, constants, at);
}

/* Tensors reuse the arena's memory, so margins are cleared whenever a row is written. */
INLINE void clear_margins(__global float *arena, __global const TensorView *view, TilePosition at)
{
    __global float *row = arena + row_start(view, at.band, at.y) + at.channel;
    for (int x = -view->margins[0]; x < 0; x++) store(row + x * view->pixel_pitch, 0.0f);
    for (int x = 0; x < view->margins[1]; x++) store(row + (view->width + x) * view->pixel_pitch, 0.0f);
}

INLINE void run_row(__global float *arena, __global float *target, __global const NetworkLayer *layer,
                    __global const float *constants, int band, int y)
{
    const int width = layer->output.width, pitch = layer->output.pixel_pitch;
#if LANES == 1
    /* Neighbouring work items have neighbouring channels, so their reads coalesce. */
    const int item = get_global_id(0);
    const TilePosition at = {item / pitch * TILE_PIXELS, y, item % pitch, band};
    if (at.x < width) run_tile(arena, target, layer, constants, at, layer->operation);
    if (at.x == 0) clear_margins(arena, &layer->output, at);
#else
    for (int x = 0; x < width; x += TILE_PIXELS)
        for (int channel = 0; channel < pitch; channel += LANES)
            run_tile(arena, target, layer, constants, (TilePosition){x, y, channel, band}, layer->operation);
    for (int channel = 0; channel < pitch; channel += LANES)
        clear_margins(arena, &layer->output, (TilePosition){0, y, channel, band});
#endif
}

/* The second global id is the band. */
__kernel void run_layers(__global float *restrict arena, __global const float *restrict constants,
                         __global const NetworkLayer *restrict layers, int first, int count, int rows,
                         __global float *output0, __global float *output1, __global float *output2,
                         __global float *output3)
{
    const int band = get_global_id(1), bands = get_global_size(1);
    const int top = LANES > 1 ? band * rows / bands : band, bottom = LANES > 1 ? (band + 1) * rows / bands : band + 1;
    for (int y = top; y < bottom; y++)
        for (int i = 0; i < (LANES > 1 ? count : 1); i++) {
            __global const NetworkLayer *layer = layers + first + i;
            /* A layer of one row runs once in each band that has a copy of it. */
            const bool is_single = layer->output.height == 1;
            if (is_single && y != (layer->output.band_pitch ? top : 0)) continue;
            __global float *target = layer->target == 0   ? output0
                                     : layer->target == 1 ? output1
                                     : layer->target == 2 ? output2
                                                          : output3;
            run_row(arena, target, layer, constants, band, is_single ? 0 : y);
        }
}
