/* Reads the tensors and operators of a TensorFlow Lite file. Whether they fit together is lowering.c's to check. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "core/base/error.h"
#include "kernels/io/neural/layer.h"

enum {
    TFLITE_MAX_TENSORS = 2048,
    TFLITE_MAX_OPERATORS = 1024,
    TFLITE_MAX_OPERANDS = 4,
    TFLITE_RANK = 4,
    TFLITE_MAX_SIDE = 8192,
    TFLITE_MAX_VALUES = 1 << 23, /* in one tensor */
    TFLITE_MAX_FILTER = 8
};

/* These have the values of the format's schema. */
typedef enum { TFLITE_FLOAT32, TFLITE_FLOAT16, TFLITE_INT32 } TfliteType;
typedef enum {
    TFLITE_ADD = 0,
    TFLITE_AVERAGE_POOL = 1,
    TFLITE_CONCATENATION = 2,
    TFLITE_CONVOLUTION = 3,
    TFLITE_DEPTHWISE = 4,
    TFLITE_DEQUANTIZE = 6,
    TFLITE_FULLY_CONNECTED = 9,
    TFLITE_LOGISTIC = 14,
    TFLITE_MAX_POOL = 17,
    TFLITE_MUL = 18,
    TFLITE_RELU = 19,
    TFLITE_RELU6 = 21,
    TFLITE_RESHAPE = 22,
    TFLITE_RESIZE_BILINEAR = 23,
    TFLITE_TRANSPOSED_CONVOLUTION = 32, /* CUSTOM: the only one known here is MediaPipe's */
    TFLITE_PAD = 34,
    TFLITE_MEAN = 40,
    TFLITE_PRELU = 54,
    TFLITE_HARD_SWISH = 117
} TfliteCode;

typedef struct {
    TfliteType type;
    int rank;
    int sides[TFLITE_RANK]; /* slowest first; a lower rank is filled up with ones at the front */
    int count;
    const uint8_t *data; /* a constant's `count` values, inside the file; else NULL */
} TfliteTensor;

/* Pairs are x and y. */
typedef struct {
    TfliteCode code;
    int inputs[TFLITE_MAX_OPERANDS], input_count, output; /* indices of tensors */
    Activation activation;
    bool pads; /* SAME padding, rather than VALID */
    int stride[2], pool[2];
    bool aligns_corners, has_half_pixel_centres;
    int axis;
} TfliteOperator;

typedef struct {
    TfliteTensor tensors[TFLITE_MAX_TENSORS];
    TfliteOperator operators[TFLITE_MAX_OPERATORS];
    int tensor_count, operator_count;
    int input, outputs[MAX_NETWORK_OUTPUTS], output_count;
} TfliteModel;

/* The model points into `bytes`. Every index in it is in range. */
bool tflite_read(TfliteModel *model, const uint8_t *bytes, size_t size, Error *error);

/* One value of a constant of floats, or of integers. */
float tflite_float(const TfliteTensor *tensor, int index);
int tflite_integer(const TfliteTensor *tensor, int index);
