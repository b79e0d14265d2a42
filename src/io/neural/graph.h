/* A network as the layers that the device runs, in their order. It is made in two steps, neither of which needs a
 * device: lowering turns a file's operators into layers, and scheduling gives the layers launches and memory. */
#pragma once

#include "io/neural/tensor_shape.h"
#include "io/neural/tflite.h"

enum { MAX_NODES = 1024, NO_NODE = -1 };

/* A layer, and the earlier nodes whose outputs it reads. Node 0 is the network's input. */
typedef struct {
    NetworkLayer layer;
    int input, gate, residual;
} GraphNode;

/* Layers that run in one launch, over `rows` rows that are shared among `bands` work items. */
typedef struct {
    int first, count, rows, bands;
} LayerGroup;

typedef struct {
    int lanes;
    GraphNode nodes[MAX_NODES];
    int node_count;
    float *constants; /* weights, biases and slopes */
    int constant_count, constant_capacity;
    TensorShape outputs[MAX_NETWORK_OUTPUTS];
    int output_count;

    LayerGroup groups[MAX_NODES]; /* the first holds only the input */
    int group_count;
    int arena_floats;
} Graph;

/* Lowers and schedules a file's bytes, for a device with this vector width and this many compute units. Whatever the
 * bytes were, a graph that is returned reads and writes only inside its arena, its constants and its outputs. */
Graph *graph_create(const uint8_t *bytes, size_t size, int lanes, int units, Error *error);
void graph_destroy(Graph *graph);

bool graph_lower(Graph *graph, const TfliteModel *model, Error *error);
bool graph_schedule(Graph *graph, int units, Error *error);

static inline TensorShape shape_of_view(TensorView view)
{
    return (TensorShape){view.width, view.height, view.channels};
}
