/* One layer of a network, as the device runs it. Shared by host and kernels. */
#pragma once

enum {
    TILE_PIXELS = 8, /* side by side in a row, and computed together so that each weight is loaded once for them all */
    MAX_NETWORK_OUTPUTS = 4,
    INPUT_CHANNELS = 3
};

/* Where a tensor lies in the arena, in floats: a value is at offset + band * band_pitch + y * row_pitch +
 * x * pixel_pitch + channel. Pixels are padded to whole lanes, and rows to whole tiles. A band is a run of rows that
 * one work item computes; band_pitch is 0 unless each band has a copy of its own. */
typedef struct {
    int width, height, channels;
    int offset, band_pitch, row_pitch, pixel_pitch;
    int margins[2]; /* pixels of zeros left and right of each row, so that a filter needs no bounds check in x */
} TensorView;

typedef enum {
    OPERATION_INPUT, /* filled by input.cl */
    OPERATION_CONVOLUTION,
    OPERATION_DEPTHWISE,
    OPERATION_MAX_POOL,
    OPERATION_RESIZE,
    OPERATION_COPY, /* channels that the input lacks become zeros */
    OPERATION_GATE, /* times one factor for each channel */
    OPERATION_ROW_MEAN,
    OPERATION_COLUMN_MEAN,
    OPERATION_EXPORT /* from the arena to an output, unpadded */
} Operation;

typedef enum {
    ACTIVATION_NONE,
    ACTIVATION_RELU,
    ACTIVATION_RELU6,
    ACTIVATION_PRELU,
    ACTIVATION_HARD_SWISH,
    ACTIVATION_LOGISTIC
} Activation;

/* Whether a second tensor is added, before the activation or after it. */
typedef enum { RESIDUAL_NONE, RESIDUAL_BEFORE, RESIDUAL_AFTER } ResidualPlace;

/* Pairs are x and y. */
typedef struct {
    int operation, activation, residual_place;
    TensorView input, gate, residual, output;
    int filter[2], stride[2], padding[2];
    int weights, biases, slopes; /* offsets into the constants */
    float scale[2], shift[2];    /* a resize reads its input at position * scale + shift */
    int target, target_offset;   /* an export's output, and the first float that it writes there */
    int block;                   /* an export spreads each pixel's channels over block x block pixels */
} NetworkLayer;
