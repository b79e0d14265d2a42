#include "io/neural/tflite.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "core/base/numbers.h"
#include "io/neural/flatbuffer.h"

/* The fields of the schema's tables. */
enum { MODEL_VERSION, MODEL_OPERATOR_CODES, MODEL_SUBGRAPHS, MODEL_BUFFERS = 4 };
enum { SUBGRAPH_TENSORS, SUBGRAPH_INPUTS, SUBGRAPH_OUTPUTS, SUBGRAPH_OPERATORS };
enum { TENSOR_SHAPE, TENSOR_TYPE, TENSOR_BUFFER, TENSOR_SPARSITY = 6 };
enum { BUFFER_DATA };
enum { OPERATOR_CODE, OPERATOR_INPUTS, OPERATOR_OUTPUTS, OPERATOR_OPTIONS = 4, OPERATOR_CUSTOM_OPTIONS };
enum { CODE_SHORT, CODE_CUSTOM, CODE_LONG = 3 };
enum { WINDOW_PADDING, WINDOW_STRIDE }; /* the options of convolutions and pools begin alike */
enum { CONVOLUTION_ACTIVATION = 3, CONVOLUTION_DILATION };
enum { DEPTHWISE_ACTIVATION = 4, DEPTHWISE_DILATION };
enum { POOL_FILTER = 3, POOL_ACTIVATION = 5 };
enum { RESIZE_ALIGN_CORNERS = 2, RESIZE_HALF_PIXEL_CENTRES };
enum { CONCATENATION_AXIS, CONCATENATION_ACTIVATION };
enum { ARITHMETIC_ACTIVATION, FULLY_CONNECTED_WEIGHTS_FORMAT };

enum { SCHEMA_VERSION = 3, PADDING_SAME = 0, FUSED_NONE = 0, FUSED_RELU = 1, FUSED_RELU6 = 3 };

static const char transposed_convolution[] = "Convolution2DTransposeBias";

float tflite_float(const TfliteTensor *tensor, int index)
{
    float value;
    if (tensor->type == TFLITE_FLOAT32) {
        const uint32_t bits = flat_decode(tensor->data + 4 * index, 4);
        memcpy(&value, &bits, sizeof value);
        return value;
    }
    /* A half has a sign, five bits of exponent with a bias of 15, and ten of fraction. */
    const uint32_t half = flat_decode(tensor->data + 2 * index, 2), exponent = half >> 10 & 31, fraction = half & 1023;
    if (exponent == 31) return NAN;
    value = (float)(exponent ? 1024 + fraction : 2 * fraction) * (float)(1U << exponent) * 0x1p-25F;
    return half >> 15 ? -value : value;
}

int tflite_integer(const TfliteTensor *tensor, int index)
{
    return (int32_t)flat_decode(tensor->data + 4 * index, 4);
}

static bool read_tensor(TfliteTensor *tensor, FlatTable table, FlatVector buffers, Error *error)
{
    const FlatVector shape = flat_vector(table, TENSOR_SHAPE, 4);
    const int type = flat_integer(table, TENSOR_TYPE, 1, TFLITE_FLOAT32);
    if (type > TFLITE_INT32) return REFUSE(error, "is quantised or otherwise not of floats (type %d)", type);
    if (flat_has(table, TENSOR_SPARSITY)) return REFUSE(error, "is sparse, which is not implemented");
    if (shape.count > TFLITE_RANK) return REFUSE(error, "has more than %d dimensions", TFLITE_RANK);
    *tensor = (TfliteTensor){.type = type, .rank = shape.count, .sides = {1, 1, 1, 1}, .count = 1};
    for (int i = 0; i < shape.count; i++) {
        const int side = flat_integer_at(shape, i);
        if (side < 1) return REFUSE(error, "has a side of %d", side);
        if (side > TFLITE_MAX_SIDE || side > TFLITE_MAX_VALUES / tensor->count) return REFUSE(error, "is too large");
        tensor->sides[TFLITE_RANK - shape.count + i] = side;
        tensor->count *= side;
    }
    const FlatVector data =
        flat_vector(flat_table_at(buffers, flat_integer(table, TENSOR_BUFFER, 4, 0)), BUFFER_DATA, 1);
    if (data.count) tensor->data = flat_bytes(data);
    return !data.count || data.count == tensor->count * (type == TFLITE_FLOAT16 ? 2 : 4) ||
           REFUSE(error, "has %d bytes for %d values", data.count, tensor->count);
}

static bool read_activation(TfliteOperator *op, FlatTable options, int field, Error *error)
{
    const int fused = flat_integer(options, field, 1, FUSED_NONE);
    op->activation = fused == FUSED_RELU ? ACTIVATION_RELU : fused == FUSED_RELU6 ? ACTIVATION_RELU6 : ACTIVATION_NONE;
    return op->activation || fused == FUSED_NONE ||
           REFUSE(error, "has the activation %d, which is not implemented", fused);
}

static bool read_pair(int pair[2], FlatTable options, int field, Error *error)
{
    for (int axis = 0; axis < 2; axis++) {
        pair[axis] = flat_integer(options, field + axis, 4, 0);
        if (pair[axis] < 1 || pair[axis] > TFLITE_MAX_SIDE)
            return REFUSE(error, "has a stride or filter of %d", pair[axis]);
    }
    return true;
}

static bool read_window(TfliteOperator *op, FlatTable options, int activation_field, Error *error)
{
    op->pads = flat_integer(options, WINDOW_PADDING, 1, PADDING_SAME) == PADDING_SAME;
    return read_pair(op->stride, options, WINDOW_STRIDE, error) &&
           read_activation(op, options, activation_field, error);
}

static bool check_undilated(FlatTable options, int field, Error *error)
{
    return (flat_integer(options, field, 4, 1) == 1 && flat_integer(options, field + 1, 4, 1) == 1) ||
           REFUSE(error, "is dilated, which is not implemented");
}

/* Its options are three integers: the padding and the two strides. */
static bool read_custom(TfliteOperator *op, FlatVector name, FlatVector options, Error *error)
{
    char shown[64] = "";
    for (int i = 0; i < min_int(name.count, sizeof shown - 1); i++)
        shown[i] = (char)(isprint(flat_bytes(name)[i]) ? flat_bytes(name)[i] : '?');
    if (strcmp(shown, transposed_convolution) != 0) return REFUSE(error, "is '%s', which is not implemented", shown);
    if (options.count < 12) return REFUSE(error, "lacks its options");
    for (int axis = 0; axis < 2; axis++) op->stride[axis] = (int32_t)flat_decode(flat_bytes(options) + 4 + 4 * axis, 4);
    return true;
}

static bool read_options(TfliteOperator *op, FlatTable table, FlatTable code, Error *error)
{
    const FlatTable options = flat_table(table, OPERATOR_OPTIONS);
    /* Old files have only the short code; new ones cap it at 127. */
    op->code = max_int(flat_integer(code, CODE_SHORT, 1, 0), flat_integer(code, CODE_LONG, 4, 0));
    switch (op->code) {
    case TFLITE_CONVOLUTION:
        return read_window(op, options, CONVOLUTION_ACTIVATION, error) &&
               check_undilated(options, CONVOLUTION_DILATION, error);
    case TFLITE_DEPTHWISE:
        return read_window(op, options, DEPTHWISE_ACTIVATION, error) &&
               check_undilated(options, DEPTHWISE_DILATION, error);
    case TFLITE_AVERAGE_POOL:
    case TFLITE_MAX_POOL:
        return read_window(op, options, POOL_ACTIVATION, error) && read_pair(op->pool, options, POOL_FILTER, error);
    case TFLITE_FULLY_CONNECTED:
        if (flat_integer(options, FULLY_CONNECTED_WEIGHTS_FORMAT, 1, 0)) return REFUSE(error, "has shuffled weights");
        return read_activation(op, options, ARITHMETIC_ACTIVATION, error);
    case TFLITE_ADD:
    case TFLITE_MUL: return read_activation(op, options, ARITHMETIC_ACTIVATION, error);
    case TFLITE_CONCATENATION:
        op->axis = flat_integer(options, CONCATENATION_AXIS, 4, 0);
        return read_activation(op, options, CONCATENATION_ACTIVATION, error);
    case TFLITE_RESIZE_BILINEAR:
        op->aligns_corners = flat_integer(options, RESIZE_ALIGN_CORNERS, 1, 0);
        op->has_half_pixel_centres = flat_integer(options, RESIZE_HALF_PIXEL_CENTRES, 1, 0);
        return true;
    case TFLITE_TRANSPOSED_CONVOLUTION:
        return read_custom(op, flat_vector(code, CODE_CUSTOM, 1), flat_vector(table, OPERATOR_CUSTOM_OPTIONS, 1),
                           error);
    case TFLITE_DEQUANTIZE:
    case TFLITE_LOGISTIC:
    case TFLITE_RELU:
    case TFLITE_RELU6:
    case TFLITE_RESHAPE:
    case TFLITE_PAD:
    case TFLITE_MEAN:
    case TFLITE_PRELU:
    case TFLITE_HARD_SWISH: return true;
    }
    return REFUSE(error, "has the built-in code %d, which is not implemented", (int)op->code);
}

/* Reads a list of tensor indices. Returns their count, or 0 on refusal. */
static int read_indices(int *indices, int most, const char *what, FlatVector list, int tensor_count, Error *error)
{
    if (list.count < 1 || list.count > most)
        return REFUSE(error, "has %d %s, and the limit is 1 to %d", list.count, what, most);
    for (int i = 0; i < list.count; i++) {
        indices[i] = flat_integer_at(list, i);
        if (indices[i] < 0 || indices[i] >= tensor_count)
            return REFUSE(error, "has among its %s the tensor %d, which does not exist", what, indices[i]);
    }
    return list.count;
}

static bool read_operator(TfliteOperator *op, FlatTable table, FlatVector codes, int tensor_count, Error *error)
{
    const FlatVector inputs = flat_vector(table, OPERATOR_INPUTS, 4), outputs = flat_vector(table, OPERATOR_OUTPUTS, 4);
    *op = (TfliteOperator){.stride = {1, 1}};
    if (!read_options(op, table, flat_table_at(codes, flat_integer(table, OPERATOR_CODE, 4, 0)), error)) return false;
    op->input_count = read_indices(op->inputs, TFLITE_MAX_OPERANDS, "inputs", inputs, tensor_count, error);
    return op->input_count && read_indices(&op->output, 1, "outputs", outputs, tensor_count, error);
}

static bool name_part(Error *error, const char *part, int index)
{
    error_prefix(error, "%s %d ", part, index);
    return false;
}

static bool read_model(TfliteModel *model, FlatTable root, Error *error)
{
    const int version = flat_integer(root, MODEL_VERSION, 4, 0);
    if (version != SCHEMA_VERSION) return REFUSE(error, "its schema has version %d, not %d", version, SCHEMA_VERSION);
    const FlatTable graph = flat_table_at(flat_vector(root, MODEL_SUBGRAPHS, 4), 0);
    const FlatVector codes = flat_vector(root, MODEL_OPERATOR_CODES, 4), buffers = flat_vector(root, MODEL_BUFFERS, 4);
    const FlatVector tensors = flat_vector(graph, SUBGRAPH_TENSORS, 4);
    const FlatVector operators = flat_vector(graph, SUBGRAPH_OPERATORS, 4);
    if (tensors.count > TFLITE_MAX_TENSORS || operators.count > TFLITE_MAX_OPERATORS)
        return REFUSE(error, "it is too large: the limits are %d tensors and %d operators", TFLITE_MAX_TENSORS,
                      TFLITE_MAX_OPERATORS);
    model->tensor_count = tensors.count;
    model->operator_count = operators.count;
    for (int i = 0; i < tensors.count; i++)
        if (!read_tensor(&model->tensors[i], flat_table_at(tensors, i), buffers, error))
            return name_part(error, "tensor", i);
    for (int i = 0; i < operators.count; i++)
        if (!read_operator(&model->operators[i], flat_table_at(operators, i), codes, tensors.count, error))
            return name_part(error, "operator", i);
    const FlatVector inputs = flat_vector(graph, SUBGRAPH_INPUTS, 4), outputs = flat_vector(graph, SUBGRAPH_OUTPUTS, 4);
    model->output_count = read_indices(model->outputs, MAX_NETWORK_OUTPUTS, "outputs", outputs, tensors.count, error);
    return (model->output_count && read_indices(&model->input, 1, "inputs", inputs, tensors.count, error)) ||
           name_part(error, "subgraph", 0);
}

bool tflite_read(TfliteModel *model, const uint8_t *bytes, size_t size, Error *error)
{
    if (size < 8 || memcmp(bytes + 4, "TFL3", 4) != 0) return REFUSE(error, "it is not a TensorFlow Lite file");
    FlatBuffer buffer = {.bytes = bytes, .size = size};
    const bool ok = read_model(model, flat_root(&buffer), error);
    /* Damage is reported in preference to other errors, since it reads as zeros, which then cause them. */
    return buffer.is_damaged ? REFUSE(error, "it is cut off or damaged") : ok;
}
