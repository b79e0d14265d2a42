/* Builds made-up networks with random weights. Each operator is also computed here, plainly and in doubles, as
 * TensorFlow Lite defines it. Functions take and give indices of tensors. */
#pragma once

#include "core/base/numbers.h"
#include "io/neural/made_up_file.h"

enum { SAME, VALID };
enum { FUSE_NONE, FUSE_RELU, FUSE_RELU6 = 3 };
enum { HEIGHT_AXIS = 1, WIDTH_AXIS, CHANNEL_AXIS };
typedef enum { CORNERS_PLAIN, CORNERS_ALIGNED, HALF_PIXEL_CENTRES } ResizeMode;

typedef struct {
    int size, stride, padding, fused;
} Filter;

/* Walks each channel of each pixel, as y, x and c. */
#define FOR_EACH_CHANNEL(tensor)                                                                                       \
    for (int y = 0; y < (tensor)->shape[HEIGHT_AXIS]; y++)                                                             \
        for (int x = 0; x < (tensor)->shape[WIDTH_AXIS]; x++)                                                          \
            for (int c = 0; c < (tensor)->shape[CHANNEL_AXIS]; c++)

static inline int made_up_below(MadeUp *net, int count)
{
    net->seed = net->seed * 1664525U + 1013904223U;
    return (int)((uint64_t)net->seed * (uint32_t)count >> 32);
}

static inline double *value_at(const MadeUpTensor *tensor, int n, int y, int x, int c)
{
    return tensor->values + ((n * tensor->shape[1] + y) * tensor->shape[2] + x) * tensor->shape[3] + c;
}

static inline MadeUpTensor *new_tensor(MadeUp *net, int rank, const int *shape)
{
    MadeUpTensor *tensor = &net->tensors[net->tensor_count++];
    *tensor = (MadeUpTensor){.rank = rank, .count = 1};
    for (int i = 0; i < rank; i++) tensor->count *= tensor->shape[i] = shape[i];
    tensor->values = calloc(tensor->count, sizeof(double));
    return tensor;
}

static inline MadeUpTensor *new_picture(MadeUp *net, int height, int width, int channels)
{
    return new_tensor(net, 4, (int[]){1, height, width, channels});
}

/* Adds an operator whose output is the newest tensor. */
static inline int new_operator(MadeUp *net, MadeUpOperator op)
{
    op.output = net->tensor_count - 1;
    net->operators[net->operator_count++] = op;
    return op.output;
}

/* Random weights, which shrink with the number of terms in a sum, so that values stay near 1 from layer to layer. */
static inline int new_weights(MadeUp *net, int rank, const int *shape, int terms)
{
    MadeUpTensor *tensor = new_tensor(net, rank, shape);
    const int most = (int)(440 / sqrt(terms));
    tensor->is_constant = true;
    for (int i = 0; i < tensor->count; i++) tensor->values[i] = (made_up_below(net, 2 * most + 1) - most) / 256.0;
    return net->tensor_count - 1;
}

static inline int new_integers(MadeUp *net, int count, const int *values)
{
    MadeUpTensor *tensor = new_tensor(net, 1, &count);
    tensor->type = TFLITE_INT32;
    tensor->is_constant = true;
    for (int i = 0; i < count; i++) tensor->values[i] = values[i];
    return net->tensor_count - 1;
}

/* Stores a constant as halves, behind the operator that widens them. */
static inline int as_halves(MadeUp *net, int constant)
{
    MadeUpTensor *halves = &net->tensors[constant];
    halves->type = TFLITE_FLOAT16;
    memcpy(new_tensor(net, halves->rank, halves->shape)->values, halves->values, halves->count * sizeof(double));
    return new_operator(net, (MadeUpOperator){TFLITE_DEQUANTIZE, {constant}, 1});
}

/* Begins a network whose input holds random bytes divided by 255. */
static inline MadeUp *made_up_start(int width, int height, uint32_t seed)
{
    MadeUp *net = calloc(1, sizeof *net);
    net->seed = seed;
    MadeUpTensor *input = new_picture(net, height, width, INPUT_CHANNELS);
    for (int i = 0; i < input->count; i++) input->values[i] = made_up_below(net, 256) / 255.0;
    return net;
}

static inline double fuse(double value, int fused)
{
    return fused == FUSE_NONE ? value : clamp(value, 0, fused == FUSE_RELU6 ? 6 : INFINITY);
}

static inline int filtered_side(int side, Filter filter)
{
    return filter.padding == SAME ? divide_up(side, filter.stride) : (side - filter.size) / filter.stride + 1;
}

/* Where a tap of an output pixel lies along one axis of the input, or -1 if outside. */
static inline int tap_position(int side, Filter filter, int pixel, int tap)
{
    const int padding = max_int((filtered_side(side, filter) - 1) * filter.stride + filter.size - side, 0) / 2;
    const int position = pixel * filter.stride + tap - padding;
    return position >= 0 && position < side ? position : -1;
}

/* A convolution, a depthwise one or a max pool, as `op` says. */
static inline int slide(MadeUp *net, MadeUpOperator op, Filter filter, int channels)
{
    const MadeUpTensor *in = &net->tensors[op.inputs[0]], *weights = &net->tensors[op.inputs[1]];
    const int height = in->shape[HEIGHT_AXIS], width = in->shape[WIDTH_AXIS];
    const MadeUpTensor *out = new_picture(net, filtered_side(height, filter), filtered_side(width, filter), channels);
    FOR_EACH_CHANNEL (out) {
        double result = op.code == TFLITE_MAX_POOL ? -INFINITY : net->tensors[op.inputs[2]].values[c];
        for (int j = 0; j < filter.size; j++)
            for (int i = 0; i < filter.size; i++) {
                const int row = tap_position(height, filter, y, j), column = tap_position(width, filter, x, i);
                if (row < 0 || column < 0) continue;
                const double *pixel = value_at(in, 0, row, column, 0);
                if (op.code == TFLITE_MAX_POOL) result = fmax(result, pixel[c]);
                if (op.code == TFLITE_DEPTHWISE) result += pixel[c] * *value_at(weights, 0, j, i, c);
                for (int k = 0; op.code == TFLITE_CONVOLUTION && k < in->shape[CHANNEL_AXIS]; k++)
                    result += pixel[k] * *value_at(weights, c, j, i, k);
            }
        *value_at(out, 0, y, x, c) = fuse(result, filter.fused);
    }
    return new_operator(net, op);
}

static inline int channels_of(const MadeUp *net, int tensor)
{
    return net->tensors[tensor].shape[net->tensors[tensor].rank - 1];
}

static inline int convolution(MadeUp *net, int input, int channels, Filter f)
{
    const int inputs = channels_of(net, input);
    const int weights = new_weights(net, 4, (int[]){channels, f.size, f.size, inputs}, f.size * f.size * inputs);
    const int biases = new_weights(net, 1, &channels, 9);
    const MadeUpOperator op = {
        TFLITE_CONVOLUTION, {input, weights, biases}, 3, .options = {f.padding, f.stride, f.stride, f.fused, 1, 1}};
    return slide(net, op, f, channels);
}

static inline int pointwise(MadeUp *net, int input, int channels, int fused)
{
    return convolution(net, input, channels, (Filter){1, 1, VALID, fused});
}

static inline int depthwise(MadeUp *net, int input, Filter f)
{
    const int channels = channels_of(net, input);
    const int weights = as_halves(net, new_weights(net, 4, (int[]){1, f.size, f.size, channels}, f.size * f.size));
    const int biases = new_weights(net, 1, &channels, 9);
    const MadeUpOperator op = {
        TFLITE_DEPTHWISE, {input, weights, biases}, 3, .options = {f.padding, f.stride, f.stride, 1, f.fused, 1, 1}};
    return slide(net, op, f, channels);
}

static inline int max_pool(MadeUp *net, int input, Filter f)
{
    const MadeUpOperator op = {
        TFLITE_MAX_POOL, {input}, 1, .options = {f.padding, f.stride, f.stride, f.size, f.size, f.fused}};
    return slide(net, op, f, channels_of(net, input));
}

static inline int transposed_convolution(MadeUp *net, int input, int channels, int block)
{
    const MadeUpTensor *in = &net->tensors[input];
    const int inputs = channels_of(net, input);
    const int weights = new_weights(net, 4, (int[]){channels, block, block, inputs}, inputs);
    const int biases = new_weights(net, 1, &channels, 9);
    const MadeUpTensor *out = new_picture(net, block * in->shape[HEIGHT_AXIS], block * in->shape[WIDTH_AXIS], channels);
    FOR_EACH_CHANNEL (out) {
        double sum = net->tensors[biases].values[c];
        for (int k = 0; k < inputs; k++)
            sum += *value_at(in, 0, y / block, x / block, k) *
                   *value_at(&net->tensors[weights], c, y % block, x % block, k);
        *value_at(out, 0, y, x, c) = sum;
    }
    return new_operator(net, (MadeUpOperator){TFLITE_TRANSPOSED_CONVOLUTION,
                                              {input, weights, biases},
                                              3,
                                              .options = {1, block, block},
                                              "Convolution2DTransposeBias"});
}

static inline int fully_connected(MadeUp *net, int input, int channels)
{
    const int inputs = channels_of(net, input), weights = new_weights(net, 2, (int[]){channels, inputs}, inputs);
    const int biases = new_weights(net, 1, &channels, 9);
    double *out = new_tensor(net, 2, (int[]){1, channels})->values;
    for (int c = 0; c < channels; c++) {
        out[c] = net->tensors[biases].values[c];
        for (int k = 0; k < inputs; k++)
            out[c] += net->tensors[input].values[k] * net->tensors[weights].values[c * inputs + k];
    }
    return new_operator(net, (MadeUpOperator){TFLITE_FULLY_CONNECTED, {input, weights, biases}, 3});
}

/* Averages each channel; `code` is TFLITE_MEAN or TFLITE_AVERAGE_POOL. */
static inline int channel_means(MadeUp *net, int input, TfliteCode code)
{
    const MadeUpTensor *in = &net->tensors[input];
    const int height = in->shape[HEIGHT_AXIS], width = in->shape[WIDTH_AXIS],
              axes = new_integers(net, 2, (int[]){1, 2});
    double *out = new_picture(net, 1, 1, channels_of(net, input))->values;
    FOR_EACH_CHANNEL (in) out[c] += *value_at(in, 0, y, x, c) / (width * height);
    if (code == TFLITE_MEAN) return new_operator(net, (MadeUpOperator){code, {input, axes}, 2, .options = {true}});
    return new_operator(net, (MadeUpOperator){code, {input}, 1, .options = {VALID, width, height, width, height}});
}

/* The weight of an input pixel in an output pixel, along one axis. */
static inline double tent(int from, int before, int to, int after, ResizeMode mode)
{
    const double position = mode == HALF_PIXEL_CENTRES ? (to + 0.5) * before / after - 0.5
                            : mode == CORNERS_ALIGNED  ? to * (before - 1.0) / max_int(after - 1, 1)
                                                       : (double)to * before / after;
    return fmax(1 - fabs(clamp(position, 0, before - 1) - from), 0);
}

static inline int resize(MadeUp *net, int input, int width, int height, ResizeMode mode)
{
    const MadeUpTensor *in = &net->tensors[input];
    const int size = new_integers(net, 2, (int[]){height, width});
    const MadeUpTensor *out = new_picture(net, height, width, channels_of(net, input));
    FOR_EACH_CHANNEL (out)
        for (int j = 0; j < in->shape[HEIGHT_AXIS]; j++) {
            const double down = tent(j, in->shape[HEIGHT_AXIS], y, height, mode);
            for (int i = 0; down > 0 && i < in->shape[WIDTH_AXIS]; i++)
                *value_at(out, 0, y, x, c) +=
                    down * tent(i, in->shape[WIDTH_AXIS], x, width, mode) * *value_at(in, 0, j, i, c);
        }
    return new_operator(net, (MadeUpOperator){TFLITE_RESIZE_BILINEAR,
                                              {input, size},
                                              2,
                                              .options = {0, 0, mode == CORNERS_ALIGNED, mode == HALF_PIXEL_CENTRES}});
}

static inline int pad_channels(MadeUp *net, int input, int more)
{
    const MadeUpTensor *in = &net->tensors[input];
    const int amounts = new_integers(net, 8, (int[]){0, 0, 0, 0, 0, 0, 0, more});
    const MadeUpTensor *out =
        new_picture(net, in->shape[HEIGHT_AXIS], in->shape[WIDTH_AXIS], channels_of(net, input) + more);
    FOR_EACH_CHANNEL (in) *value_at(out, 0, y, x, c) = *value_at(in, 0, y, x, c);
    return new_operator(net, (MadeUpOperator){TFLITE_PAD, {input, amounts}, 2});
}

/* Combines two tensors by TFLITE_ADD or TFLITE_MUL. The smaller operand is broadcast. */
static inline int combine(MadeUp *net, TfliteCode code, int first, int second, int fused)
{
    const MadeUpTensor *a = &net->tensors[first], *b = &net->tensors[second];
    const MadeUpTensor *out = new_tensor(net, a->rank, a->count > b->count ? a->shape : b->shape);
    for (int i = 0; i < out->count; i++) {
        const double left = a->values[i % a->count], right = b->values[i % b->count];
        out->values[i] = fuse(code == TFLITE_ADD ? left + right : left * right, fused);
    }
    return new_operator(net, (MadeUpOperator){code, {first, second}, 2, .options = {fused}});
}

static inline int activation(MadeUp *net, int input, TfliteCode code)
{
    const MadeUpTensor *in = &net->tensors[input];
    const int channels = channels_of(net, input);
    const int slopes = code == TFLITE_PRELU ? new_weights(net, 3, (int[]){1, 1, channels}, 4) : 0;
    double *out = new_tensor(net, in->rank, in->shape)->values;
    for (int i = 0; i < in->count; i++) {
        const double value = in->values[i];
        if (code == TFLITE_PRELU)
            out[i] = value < 0 ? value * net->tensors[slopes].values[i % channels] : value;
        else if (code == TFLITE_HARD_SWISH)
            out[i] = value * clamp(value + 3, 0, 6) / 6;
        else if (code == TFLITE_LOGISTIC)
            out[i] = 1 / (1 + exp(-value));
        else
            out[i] = fuse(value, code == TFLITE_RELU ? FUSE_RELU : FUSE_RELU6);
    }
    return new_operator(net, (MadeUpOperator){code, {input, slopes}, slopes ? 2 : 1});
}

static inline int as_list(MadeUp *net, int input, int columns)
{
    const MadeUpTensor *in = &net->tensors[input];
    memcpy(new_tensor(net, 3, (int[]){1, in->count / columns, columns})->values, in->values,
           in->count * sizeof(double));
    return new_operator(net, (MadeUpOperator){TFLITE_RESHAPE, {input}, 1});
}

static inline int join_lists(MadeUp *net, int first, int second)
{
    const MadeUpTensor *a = &net->tensors[first], *b = &net->tensors[second];
    double *out = new_tensor(net, 3, (int[]){1, a->shape[1] + b->shape[1], a->shape[2]})->values;
    memcpy(out, a->values, a->count * sizeof(double));
    memcpy(out + a->count, b->values, b->count * sizeof(double));
    return new_operator(net, (MadeUpOperator){TFLITE_CONCATENATION, {first, second}, 2, .options = {1}});
}

static inline void add_output(MadeUp *net, int tensor)
{
    net->outputs[net->output_count++] = tensor;
}

/* Every operator and every fusion, at sizes that fill neither whole tiles nor whole lanes. */
static inline MadeUp *every_operator(void)
{
    MadeUp *net = made_up_start(19, 7, 1);
    const int stem = activation(net, convolution(net, 0, 5, (Filter){3, 2, SAME, FUSE_NONE}), TFLITE_HARD_SWISH);
    int wide = depthwise(net, pointwise(net, stem, 18, FUSE_RELU6), (Filter){5, 2, SAME, FUSE_NONE});
    const int squeezed = pointwise(net, channel_means(net, wide, TFLITE_AVERAGE_POOL), 4, FUSE_RELU);
    const int gate = activation(net, pointwise(net, squeezed, 18, FUSE_NONE), TFLITE_LOGISTIC);
    wide = combine(net, TFLITE_MUL, wide, gate, FUSE_NONE);
    const int shortcut = pad_channels(net, max_pool(net, stem, (Filter){3, 2, SAME, FUSE_NONE}), 13);
    wide = activation(net, combine(net, TFLITE_ADD, wide, shortcut, FUSE_NONE), TFLITE_PRELU);

    int fine = pointwise(net, resize(net, wide, 10, 4, HALF_PIXEL_CENTRES), 5, FUSE_NONE);
    fine = combine(net, TFLITE_ADD, stem, fine, FUSE_NONE);
    const int detail = activation(net, depthwise(net, fine, (Filter){3, 1, SAME, FUSE_NONE}), TFLITE_RELU);
    fine = combine(net, TFLITE_ADD, fine, detail, FUSE_NONE);
    add_output(net, activation(net, transposed_convolution(net, fine, 2, 2), TFLITE_LOGISTIC));

    const int coarse = as_list(net, depthwise(net, fine, (Filter){3, 2, VALID, FUSE_NONE}), 5);
    add_output(net, join_lists(net, coarse, as_list(net, depthwise(net, fine, (Filter){5, 1, SAME, FUSE_NONE}), 5)));
    add_output(net, fully_connected(net, channel_means(net, activation(net, wide, TFLITE_RELU6), TFLITE_MEAN), 3));
    add_output(net, convolution(net, wide, 2, (Filter){2, 1, SAME, FUSE_NONE}));
    return net;
}
