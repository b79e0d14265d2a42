/* Turns one operator into layers, or fuses it into an earlier layer. Every shape is worked out from the operands and
 * must equal the one that the file declares: that is what keeps the kernels in bounds. */
#include <string.h>

#include "core/base/numbers.h"
#include "io/neural/lowering.h"
#include "io/neural/weights.h"

static NetworkLayer *layer_of(Lowering *lowering, int node)
{
    return &lowering->graph->nodes[node].layer;
}

static TensorShape shape_of(Lowering *lowering, int node)
{
    return shape_of_view(layer_of(lowering, node)->output);
}

static bool same_shape(TensorShape a, TensorShape b)
{
    return a.width == b.width && a.height == b.height && a.channels == b.channels;
}

static const TfliteTensor *declared_output(const Lowering *lowering)
{
    return &lowering->model->tensors[lowering->op->output];
}

static const LoweredTensor *operand(const Lowering *lowering, int index)
{
    static const LoweredTensor absent;
    return index < lowering->op->input_count ? &lowering->tensors[lowering->op->inputs[index]] : &absent;
}

static bool require_fit(Lowering *lowering, bool fits)
{
    return fits || REFUSE(lowering->error, "has shapes that do not fit together");
}

static bool require_known(Lowering *lowering, bool is_known, const char *otherwise)
{
    return is_known || REFUSE(lowering->error, "%s, which is not implemented", otherwise);
}

static bool require_output(Lowering *lowering, TensorShape shape)
{
    return require_fit(lowering, shape.channels && same_shape(shape, lowering_shape(declared_output(lowering))));
}

static bool require_computed(Lowering *lowering, const LoweredTensor *tensor)
{
    if (!tensor->piece_count) return REFUSE(lowering->error, "reads a tensor that no earlier operator computes");
    return require_known(lowering, tensor->pieces[0].node || lowering->op->code == TFLITE_CONVOLUTION,
                         "reads the input without being a convolution");
}

static bool take_node(Lowering *lowering, int index, int *node)
{
    const LoweredTensor *tensor = operand(lowering, index);
    *node = tensor->pieces[0].node;
    return require_computed(lowering, tensor) &&
           require_known(lowering, !tensor->is_reshaped && tensor->pieces[0].block == 1, "reads a rearranged tensor");
}

static bool take_constant(Lowering *lowering, int index, bool of_integers, const TfliteTensor **constant)
{
    *constant = operand(lowering, index)->constant;
    return (*constant && ((*constant)->type == TFLITE_INT32) == of_integers) ||
           REFUSE(lowering->error, "lacks a constant of %s", of_integers ? "integers" : "floats");
}

static bool give_piece(Lowering *lowering, TensorPiece piece)
{
    LoweredTensor *output = &lowering->tensors[lowering->op->output];
    output->pieces[output->piece_count++] = piece;
    return true;
}

/* Makes the node the operator's output, with the operator's fused activation. If there is one, the node must have
 * none yet. */
static bool give_node(Lowering *lowering, int node)
{
    if (lowering->op->activation) layer_of(lowering, node)->activation = lowering->op->activation;
    return give_piece(lowering, (TensorPiece){node, 1});
}

static int add_copy(Lowering *lowering, int node)
{
    return lowering_add_node(lowering->graph, OPERATION_COPY, node, shape_of(lowering, node));
}

/* Works out the output's sides, and the padding before the first pixel. SAME puts an odd pixel of padding last. */
static bool slide_window(Lowering *lowering, int input, const int filter[2], TensorShape *shape, int padding[2])
{
    const int sides[2] = {shape_of(lowering, input).width, shape_of(lowering, input).height};
    int counts[2];
    for (int axis = 0; axis < 2; axis++) {
        const int stride = lowering->op->stride[axis];
        if (!require_known(lowering, max_int(filter[axis], stride) <= TFLITE_MAX_FILTER, "has a very large filter") ||
            !require_fit(lowering, lowering->op->pads || filter[axis] <= sides[axis]))
            return false;
        counts[axis] = divide_up(lowering->op->pads ? sides[axis] : sides[axis] - filter[axis] + 1, stride);
        padding[axis] = max_int((counts[axis] - 1) * stride + filter[axis] - sides[axis], 0) / 2;
    }
    shape->width = counts[0];
    shape->height = counts[1];
    return require_output(lowering, *shape);
}

static bool add_windowed(Lowering *lowering, Operation operation, int input, const int filter[2], int channels,
                         int *node)
{
    TensorShape shape = {.channels = channels};
    int padding[2];
    if (!slide_window(lowering, input, filter, &shape, padding)) return false;
    *node = lowering_add_node(lowering->graph, operation, input, shape);
    NetworkLayer *layer = layer_of(lowering, *node);
    memcpy(layer->filter, filter, sizeof layer->filter);
    memcpy(layer->stride, lowering->op->stride, sizeof layer->stride);
    memcpy(layer->padding, padding, sizeof layer->padding);
    return true;
}

static bool is_per_channel(const TfliteTensor *values, int channels)
{
    return values->count == channels && values->sides[TFLITE_RANK - 1] == channels;
}

static bool add_biases(Lowering *lowering, NetworkLayer *layer, int channels)
{
    const TfliteTensor *biases;
    return take_constant(lowering, 2, false, &biases) && require_fit(lowering, is_per_channel(biases, channels)) &&
           weights_add_rows(lowering->graph, biases, layer->output, &layer->biases, lowering->error);
}

/* A 1x1 convolution commutes with a bilinear resize, whose weights add up to 1, so it runs on the smaller tensor.
 * `node` is the convolution, and becomes the resize. */
static void convolve_before_resize(Lowering *lowering, int node)
{
    GraphNode *late = &lowering->graph->nodes[node], *early = &lowering->graph->nodes[late->input];
    const NetworkLayer resize = early->layer, convolution = late->layer;
    if (resize.operation != OPERATION_RESIZE || resize.activation || resize.residual_place ||
        operand(lowering, 0)->readers > 1 || resize.input.width > resize.output.width ||
        convolution.filter[0] * convolution.filter[1] * convolution.stride[0] * convolution.stride[1] > 1)
        return;
    early->layer = convolution;
    early->layer.input = resize.input;
    early->layer.output.width = resize.input.width;
    early->layer.output.height = resize.input.height;
    late->layer = resize;
    late->layer.input = early->layer.output;
    late->layer.output = convolution.output;
}

/* A fully connected layer is a convolution of one pixel. */
static bool lower_convolution(Lowering *lowering)
{
    const TfliteTensor *weights;
    int input, node;
    if (!take_node(lowering, 0, &input) || !take_constant(lowering, 1, false, &weights)) return false;
    TfliteTensor filter = *weights;
    if (lowering->op->code == TFLITE_FULLY_CONNECTED) {
        if (!require_fit(lowering, filter.rank == 2)) return false;
        filter.sides[0] = filter.sides[2];
        filter.sides[2] = 1;
    }
    const int sides[2] = {filter.sides[2], filter.sides[1]}, channels = filter.sides[0];
    if (!require_fit(lowering, filter.sides[3] == shape_of(lowering, input).channels) ||
        !add_windowed(lowering, OPERATION_CONVOLUTION, input, sides, channels, &node) ||
        !weights_add_filter(lowering->graph, &filter, layer_of(lowering, node), lowering->error) ||
        !add_biases(lowering, layer_of(lowering, node), channels))
        return false;
    convolve_before_resize(lowering, node);
    return give_node(lowering, node);
}

static bool lower_depthwise(Lowering *lowering)
{
    const TfliteTensor *filter;
    int input, node;
    if (!take_node(lowering, 0, &input) || !take_constant(lowering, 1, false, &filter)) return false;
    const int sides[2] = {filter->sides[2], filter->sides[1]}, channels = shape_of(lowering, input).channels;
    if (!require_known(lowering, (sides[0] == 3 || sides[0] == 5) && lowering->op->stride[0] <= 2,
                       "has a depthwise filter that is not 3 or 5 wide with a stride of 1 or 2") ||
        !require_fit(lowering, filter->sides[0] == 1 && filter->sides[3] == channels) ||
        !add_windowed(lowering, OPERATION_DEPTHWISE, input, sides, channels, &node))
        return false;
    NetworkLayer *layer = layer_of(lowering, node);
    return weights_add_rows(lowering->graph, filter, layer->output, &layer->weights, lowering->error) &&
           add_biases(lowering, layer, channels) && give_node(lowering, node);
}

/* With a stride equal to its filter, each input pixel makes a block of output pixels by itself. */
static bool lower_transposed_convolution(Lowering *lowering)
{
    const TfliteTensor *filter;
    int input;
    if (!take_node(lowering, 0, &input) || !take_constant(lowering, 1, false, &filter)) return false;
    const TensorShape from = shape_of(lowering, input);
    const int block = filter->sides[1], channels = filter->sides[0], *stride = lowering->op->stride;
    if (!require_known(lowering, filter->sides[2] == block && stride[0] == block && stride[1] == block,
                       "has a transposed filter that differs from its stride") ||
        !require_fit(lowering, filter->sides[3] == from.channels) ||
        !require_output(lowering, (TensorShape){from.width * block, from.height * block, channels}))
        return false;
    const int node = lowering_add_node(lowering->graph, OPERATION_CONVOLUTION, input,
                                       (TensorShape){from.width, from.height, block * block * channels});
    return weights_add_transposed_filter(lowering->graph, filter, layer_of(lowering, node), lowering->error) &&
           add_biases(lowering, layer_of(lowering, node), channels) && give_piece(lowering, (TensorPiece){node, block});
}

static bool lower_max_pool(Lowering *lowering)
{
    int input, node;
    return take_node(lowering, 0, &input) &&
           add_windowed(lowering, OPERATION_MAX_POOL, input, lowering->op->pool, shape_of(lowering, input).channels,
                        &node) &&
           give_node(lowering, node);
}

/* Rows are averaged first, since that can share a launch with the layer that makes them. */
static bool lower_mean(Lowering *lowering)
{
    const TfliteTensor *axes;
    int input;
    if (!take_node(lowering, 0, &input)) return false;
    const TensorShape from = shape_of(lowering, input), mean = {1, 1, from.channels};
    bool is_global = lowering->op->pool[0] == from.width && lowering->op->pool[1] == from.height;
    if (lowering->op->code == TFLITE_MEAN) {
        if (!take_constant(lowering, 1, true, &axes)) return false;
        is_global = axes->count == 2 && (int64_t)tflite_integer(axes, 0) * tflite_integer(axes, 1) == 2 &&
                    tflite_integer(axes, 0) > 0;
    }
    if (!require_known(lowering, is_global, "averages something other than each whole channel") ||
        !require_output(lowering, mean))
        return false;
    const int rows =
        lowering_add_node(lowering->graph, OPERATION_ROW_MEAN, input, (TensorShape){1, from.height, from.channels});
    return give_node(lowering, lowering_add_node(lowering->graph, OPERATION_COLUMN_MEAN, rows, mean));
}

static bool lower_resize(Lowering *lowering)
{
    const TfliteTensor *size;
    int input;
    if (!take_node(lowering, 0, &input) || !take_constant(lowering, 1, true, &size) ||
        !require_fit(lowering, size->count == 2))
        return false;
    const TensorShape from = shape_of(lowering, input);
    const TensorShape to = {tflite_integer(size, 1), tflite_integer(size, 0), from.channels};
    if (!require_output(lowering, to)) return false;
    const int node = lowering_add_node(lowering->graph, OPERATION_RESIZE, input, to);
    NetworkLayer *layer = layer_of(lowering, node);
    for (int axis = 0; axis < 2; axis++) {
        const int before = axis ? from.height : from.width, after = axis ? to.height : to.width;
        const int inset = lowering->op->aligns_corners && after > 1;
        layer->scale[axis] = (float)(before - inset) / (float)(after - inset);
        layer->shift[axis] = lowering->op->has_half_pixel_centres ? (layer->scale[axis] - 1) / 2 : 0;
    }
    return give_node(lowering, node);
}

static bool lower_pad(Lowering *lowering)
{
    const TfliteTensor *amounts;
    int input;
    if (!take_node(lowering, 0, &input) || !take_constant(lowering, 1, true, &amounts)) return false;
    for (int i = 0; i < amounts->count - 1; i++)
        if (!require_known(lowering, !tflite_integer(amounts, i), "pads elsewhere than after the channels"))
            return false;
    const int more = tflite_integer(amounts, amounts->count - 1);
    if (!require_fit(lowering, more >= 0 && more < TFLITE_MAX_SIDE)) return false;
    TensorShape shape = shape_of(lowering, input);
    shape.channels += more;
    return require_output(lowering, shape) &&
           give_node(lowering, lowering_add_node(lowering->graph, OPERATION_COPY, input, shape));
}

/* The earlier operand becomes the residual of the later one's layer, if nothing else needs that layer's output. */
static bool lower_add(Lowering *lowering)
{
    int nodes[2];
    if (!take_node(lowering, 0, &nodes[0]) || !take_node(lowering, 1, &nodes[1]) ||
        !require_output(lowering, shape_of(lowering, nodes[0])) ||
        !require_output(lowering, shape_of(lowering, nodes[1])))
        return false;
    const int later = nodes[1] > nodes[0];
    int node = nodes[later];
    if (operand(lowering, later)->readers > 1 || layer_of(lowering, node)->residual_place ||
        (layer_of(lowering, node)->activation && lowering->op->activation))
        node = add_copy(lowering, node);
    NetworkLayer *layer = layer_of(lowering, node);
    layer->residual_place = layer->activation ? RESIDUAL_AFTER : RESIDUAL_BEFORE;
    lowering->graph->nodes[node].residual = nodes[!later];
    return give_node(lowering, node);
}

static bool lower_multiply(Lowering *lowering)
{
    int nodes[2];
    if (!take_node(lowering, 0, &nodes[0]) || !take_node(lowering, 1, &nodes[1])) return false;
    const TensorShape factors = {1, 1, shape_of(lowering, nodes[0]).channels};
    const int gate = same_shape(shape_of(lowering, nodes[1]), factors);
    const TensorShape shape = shape_of(lowering, nodes[!gate]);
    if (!require_known(lowering,
                       same_shape(shape_of(lowering, nodes[gate]), factors) && shape.channels == factors.channels,
                       "multiplies by something other than a factor for each channel") ||
        !require_output(lowering, shape))
        return false;
    const int node = lowering_add_node(lowering->graph, OPERATION_GATE, nodes[!gate], shape);
    lowering->graph->nodes[node].gate = nodes[gate];
    return give_node(lowering, node);
}

static bool lower_activation(Lowering *lowering, Activation activation)
{
    const LoweredTensor *input = operand(lowering, 0);
    if (!require_computed(lowering, input) ||
        !require_known(lowering, !input->is_reshaped, "reads a rearranged tensor"))
        return false;
    TensorPiece piece = input->pieces[0];
    const TensorShape shape = lowering_shape(&lowering->model->tensors[lowering->op->inputs[0]]);
    if (!require_output(lowering, shape)) return false;
    if (input->readers > 1 || layer_of(lowering, piece.node)->activation) piece.node = add_copy(lowering, piece.node);
    NetworkLayer *layer = layer_of(lowering, piece.node);
    layer->activation = activation;
    if (activation != ACTIVATION_PRELU) return give_piece(lowering, piece);
    const TfliteTensor *slopes;
    return take_constant(lowering, 1, false, &slopes) &&
           require_fit(lowering, is_per_channel(slopes, shape.channels)) &&
           weights_add_rows(lowering->graph, slopes, layer->output, &layer->slopes, lowering->error) &&
           give_piece(lowering, piece);
}

/* Lays the first `count` operands end to end. */
static bool lower_rearrangement(Lowering *lowering, int count)
{
    LoweredTensor *output = &lowering->tensors[lowering->op->output];
    int values = 0;
    for (int i = 0; i < count; i++) {
        const LoweredTensor *input = operand(lowering, i);
        if (!require_computed(lowering, input) ||
            !require_known(lowering, output->piece_count + input->piece_count <= MAX_PIECES, "joins very many tensors"))
            return false;
        for (int k = 0, pieces = input->piece_count; k < pieces; k++) give_piece(lowering, input->pieces[k]);
        values += lowering->model->tensors[lowering->op->inputs[i]].count;
    }
    output->is_reshaped = true;
    return require_fit(lowering, values == declared_output(lowering)->count);
}

static bool lower_concatenation(Lowering *lowering)
{
    const TfliteTensor *output = declared_output(lowering);
    const int axis = lowering->op->axis;
    if (!require_fit(lowering, axis >= -output->rank && axis < output->rank)) return false;
    bool is_end_to_end = !lowering->op->activation;
    for (int i = 0; i < TFLITE_RANK + (axis < 0 ? axis : axis - output->rank); i++)
        is_end_to_end &= output->sides[i] == 1;
    for (int i = 0; i < lowering->op->input_count; i++)
        if (!require_fit(lowering, lowering->op->inputs[i] != lowering->op->output)) return false;
    return require_known(lowering, is_end_to_end, "joins tensors otherwise than end to end") &&
           lower_rearrangement(lowering, lowering->op->input_count);
}

/* Halves become floats when they are copied, so this only gives a constant a second name. */
static bool lower_dequantize(Lowering *lowering)
{
    return take_constant(lowering, 0, false, &lowering->tensors[lowering->op->output].constant);
}

bool lower_operator(Lowering *lowering)
{
    switch (lowering->op->code) {
    case TFLITE_CONVOLUTION:
    case TFLITE_FULLY_CONNECTED: return lower_convolution(lowering);
    case TFLITE_DEPTHWISE: return lower_depthwise(lowering);
    case TFLITE_TRANSPOSED_CONVOLUTION: return lower_transposed_convolution(lowering);
    case TFLITE_MAX_POOL: return lower_max_pool(lowering);
    case TFLITE_AVERAGE_POOL:
    case TFLITE_MEAN: return lower_mean(lowering);
    case TFLITE_RESIZE_BILINEAR: return lower_resize(lowering);
    case TFLITE_PAD: return lower_pad(lowering);
    case TFLITE_ADD: return lower_add(lowering);
    case TFLITE_MUL: return lower_multiply(lowering);
    case TFLITE_RELU: return lower_activation(lowering, ACTIVATION_RELU);
    case TFLITE_RELU6: return lower_activation(lowering, ACTIVATION_RELU6);
    case TFLITE_PRELU: return lower_activation(lowering, ACTIVATION_PRELU);
    case TFLITE_HARD_SWISH: return lower_activation(lowering, ACTIVATION_HARD_SWISH);
    case TFLITE_LOGISTIC: return lower_activation(lowering, ACTIVATION_LOGISTIC);
    case TFLITE_RESHAPE: return lower_rearrangement(lowering, 1);
    case TFLITE_CONCATENATION: return lower_concatenation(lowering);
    case TFLITE_DEQUANTIZE: return lower_dequantize(lowering);
    }
    return REFUSE(lowering->error, "is not implemented");
}
