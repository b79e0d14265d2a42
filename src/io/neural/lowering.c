/* Walks a file's operators from its input to its outputs. */
#include "io/neural/lowering.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"

/* No operator makes more nodes than this. */
enum { NODES_PER_OPERATOR = 3 };

/* Thirty times MediaPipe's palm detector. A file that asks for more could stall the device. */
static const double max_multiply_adds = 1e10;

TensorShape lowering_shape(const TfliteTensor *tensor)
{
    const int *sides = tensor->sides;
    if (tensor->rank < 2 || sides[TFLITE_RANK - tensor->rank] != 1) return (TensorShape){0};
    return tensor->rank == TFLITE_RANK ? (TensorShape){sides[2], sides[1], sides[3]}
                                       : (TensorShape){1, sides[2], sides[3]};
}

int lowering_add_node(Graph *graph, Operation operation, int input, TensorShape shape)
{
    ASSERT(graph->node_count < MAX_NODES && input < graph->node_count);
    GraphNode *node = &graph->nodes[graph->node_count];
    *node = (GraphNode){{.operation = operation, .filter = {1, 1}, .stride = {1, 1}}, input, NO_NODE, NO_NODE};
    /* The input is not padded: a convolution would spend most of its time on zeros. */
    node->layer.output = (TensorView){.width = shape.width,
                                      .height = shape.height,
                                      .channels = shape.channels,
                                      .pixel_pitch = round_up(shape.channels, input == NO_NODE ? 1 : graph->lanes)};
    if (input != NO_NODE) node->layer.input = graph->nodes[input].layer.output;
    return graph->node_count++;
}

static bool check_room(const Graph *graph, int more, Error *error)
{
    return graph->node_count + more <= MAX_NODES || REFUSE(error, "it is too large: the limit is %d layers", MAX_NODES);
}

static bool lower_input(Lowering *lowering)
{
    const TfliteTensor *tensor = &lowering->model->tensors[lowering->model->input];
    const TensorShape shape = lowering_shape(tensor);
    if (tensor->rank != TFLITE_RANK || shape.channels != INPUT_CHANNELS || tensor->type != TFLITE_FLOAT32 ||
        tensor->data)
        return REFUSE(lowering->error, "its input is not one RGB picture of floats");
    LoweredTensor *input = &lowering->tensors[lowering->model->input];
    input->pieces[input->piece_count++] =
        (TensorPiece){lowering_add_node(lowering->graph, OPERATION_INPUT, NO_NODE, shape), 1};
    return true;
}

static bool lower_operators(Lowering *lowering)
{
    for (int i = 0; i < lowering->model->operator_count; i++) {
        lowering->op = &lowering->model->operators[i];
        const LoweredTensor *output = &lowering->tensors[lowering->op->output];
        if (!check_room(lowering->graph, NODES_PER_OPERATOR, lowering->error)) return false;
        if (output->constant || output->piece_count)
            return REFUSE(lowering->error, "operator %d writes a tensor that has a value already", i);
        if (lower_operator(lowering)) continue;
        error_prefix(lowering->error, "operator %d ", i);
        return false;
    }
    return true;
}

static bool lower_output(Lowering *lowering, int target)
{
    Graph *graph = lowering->graph;
    const int index = lowering->model->outputs[target];
    const LoweredTensor *tensor = &lowering->tensors[index];
    graph->outputs[graph->output_count++] = lowering_shape(&lowering->model->tensors[index]);
    if (!tensor->piece_count || tensor->pieces[0].node == 0 || !graph->outputs[target].channels)
        return REFUSE(lowering->error, "output %d is not computed, or is not a batch of one", target);
    if (!check_room(graph, tensor->piece_count, lowering->error)) return false;
    for (int i = 0, offset = 0; i < tensor->piece_count; i++) {
        const TensorPiece piece = tensor->pieces[i];
        const TensorShape shape = shape_of_view(graph->nodes[piece.node].layer.output);
        NetworkLayer *layer = &graph->nodes[lowering_add_node(graph, OPERATION_EXPORT, piece.node, shape)].layer;
        layer->target = target;
        layer->target_offset = offset;
        layer->block = piece.block;
        offset += shape.width * shape.height * shape.channels;
    }
    return true;
}

static bool check_work(const Graph *graph, Error *error)
{
    double total = 0;
    for (int i = 0; i < graph->node_count; i++) {
        const NetworkLayer *layer = &graph->nodes[i].layer;
        total += (double)round_up(layer->output.width, TILE_PIXELS) * layer->output.height * layer->output.channels *
                 layer->filter[0] * layer->filter[1] *
                 (layer->operation == OPERATION_CONVOLUTION ? layer->input.channels : 1);
    }
    return total <= max_multiply_adds ||
           REFUSE(error, "it is too large: a run takes %.2g multiply-adds, and the limit is %.2g", total,
                  max_multiply_adds);
}

bool graph_lower(Graph *graph, const TfliteModel *model, Error *error)
{
    Lowering *lowering = calloc(1, sizeof *lowering);
    if (!lowering) return OUT_OF_MEMORY(error);
    lowering->graph = graph;
    lowering->model = model;
    lowering->error = error;
    for (int i = 0; i < model->tensor_count; i++)
        if (model->tensors[i].data) lowering->tensors[i].constant = &model->tensors[i];
    for (int i = 0; i < model->operator_count; i++)
        for (int k = 0; k < model->operators[i].input_count; k++)
            lowering->tensors[model->operators[i].inputs[k]].readers++;
    for (int i = 0; i < model->output_count; i++) lowering->tensors[model->outputs[i]].readers++;

    bool ok = lower_input(lowering) && lower_operators(lowering);
    for (int i = 0; ok && i < model->output_count; i++) ok = lower_output(lowering, i);
    free(lowering);
    return ok && check_work(graph, error);
}
