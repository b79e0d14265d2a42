/* What lowering.c and lower_operators.c share while they turn operators into layers. */
#pragma once

#include "io/neural/graph.h"

enum { MAX_PIECES = 8 };

/* A node's output, with each pixel's channels spread over block x block pixels. */
typedef struct {
    int node, block;
} TensorPiece;

/* What is known of one of the file's tensors. A computed one is its pieces, end to end. Only the network's outputs may
 * have been rearranged, since that is done while they are exported. */
typedef struct {
    const TfliteTensor *constant;
    TensorPiece pieces[MAX_PIECES];
    int piece_count;
    bool is_reshaped;
    int readers;
} LoweredTensor;

typedef struct {
    Graph *graph;
    const TfliteModel *model;
    const TfliteOperator *op; /* the operator that is being lowered */
    LoweredTensor tensors[TFLITE_MAX_TENSORS];
    Error *error;
} Lowering;

/* Checks the current operator against its operands, and gives its output tensor a value. */
bool lower_operator(Lowering *lowering);

/* Appends a node; the caller has made sure of room. `input` is NO_NODE for the network's input. */
int lowering_add_node(Graph *graph, Operation operation, int input, TensorShape shape);

/* The shape of a tensor whose batch is 1; else all zeros. */
TensorShape lowering_shape(const TfliteTensor *tensor);
