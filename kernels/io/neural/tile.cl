/* A tile is TILE_PIXELS pixels of one row by LANES channels, held in registers from its first sum until it is stored.
 */
#pragma once

#include "kernels/core/compute/lanes.cl"
#include "kernels/io/neural/layer.h"

#define FOR_EACH_PIXEL(i) UNROLLED_FOR (int i = 0; i < TILE_PIXELS; i++)

/* The first pixel and channel of a tile. */
typedef struct {
    int x, y, channel, band;
} TilePosition;

INLINE int row_start(__global const TensorView *view, int band, int y)
{
    return view->offset + band * view->band_pitch + y * view->row_pitch;
}

INLINE int tile_start(__global const TensorView *view, TilePosition at)
{
    return row_start(view, at.band, at.y) + at.x * view->pixel_pitch + at.channel;
}

/* 1 / (1 + 2^p) with p = -value / ln 2. The whole part of p goes into a float's exponent, and the rest, at most a
 * half, into Taylor's series: the error is under 1e-6. */
INLINE lanes logistic(lanes value)
{
    const lanes power = within(value * -M_LOG2E_F, -100.0f, 100.0f);
    const int_lanes exponent = to_int(power + 127.5f);
    const lanes rest = (power - to_float(exponent - 127)) * M_LN2_F;
    const lanes series =
        1.0f + rest * (1.0f + rest * (0.5f + rest * (1.0f / 6 + rest * (1.0f / 24 + rest * (1.0f / 120)))));
    return 1.0f / (1.0f + series * as_lanes(exponent << 23));
}

INLINE void activate(lanes *tile, __global const NetworkLayer *layer, __global const float *constants, int channel)
{
    switch (layer->activation) {
    case ACTIVATION_RELU:
        FOR_EACH_PIXEL (i) tile[i] = greater(tile[i], 0.0f);
        break;
    case ACTIVATION_RELU6:
        FOR_EACH_PIXEL (i) tile[i] = within(tile[i], 0.0f, 6.0f);
        break;
    case ACTIVATION_PRELU: {
        const lanes slope = load(constants + layer->slopes + channel);
        FOR_EACH_PIXEL (i) tile[i] = tile[i] < 0.0f ? tile[i] * slope : tile[i];
        break;
    }
    case ACTIVATION_HARD_SWISH:
        FOR_EACH_PIXEL (i) tile[i] *= within(tile[i] * (1.0f / 6) + 0.5f, 0.0f, 1.0f);
        break;
    case ACTIVATION_LOGISTIC:
        FOR_EACH_PIXEL (i) tile[i] = logistic(tile[i]);
        break;
    }
}

INLINE void add_tile(lanes *tile, __global const float *arena, __global const TensorView *view, TilePosition at)
{
    __global const float *from = arena + tile_start(view, at);
    const long pitch = view->pixel_pitch;
    FOR_EACH_PIXEL (i) tile[i] += load(from + i * pitch);
}

/* The epilogue of every operation: residual, activation and store. Pixels past the row's end were computed from
 * padding, and are not stored. */
INLINE void finish_tile(lanes *tile, __global float *arena, __global const NetworkLayer *layer,
                        __global const float *constants, TilePosition at)
{
    if (layer->residual_place == RESIDUAL_BEFORE) add_tile(tile, arena, &layer->residual, at);
    activate(tile, layer, constants, at.channel);
    if (layer->residual_place == RESIDUAL_AFTER) add_tile(tile, arena, &layer->residual, at);
    __global float *to = arena + tile_start(&layer->output, at);
    const long pitch = layer->output.pixel_pitch;
    const int count = layer->output.width - at.x;
    FOR_EACH_PIXEL (i)
        if (i < count) store(to + i * pitch, tile[i]);
}
