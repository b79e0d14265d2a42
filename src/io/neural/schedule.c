/* Fuses layers into launches, and plans the memory: each tensor gets a range of one buffer, the arena, for as long
 * as it is live. */
#include <stdlib.h>

#include "core/base/numbers.h"
#include "io/neural/graph.h"

enum {
    MAX_ARENA_FLOATS = 1 << 26,
    ALIGNMENT = 16,    /* floats: a cache line */
    BANDS_PER_UNIT = 4 /* more than one, so that a core that starts late takes fewer */
};

/* The lifetime and the arena range of a node's output. */
typedef struct {
    int group, last_group; /* the one that writes it, and the last that reads it */
    int row_end;           /* pixels from a row's first that whole tiles reach */
    int start, size;       /* floats in the arena */
} TensorAllocation;

static bool reads_only_own_row(const NetworkLayer *layer)
{
    return layer->operation != OPERATION_RESIZE && layer->operation != OPERATION_COLUMN_MEAN && layer->filter[1] == 1 &&
           layer->stride[1] == 1;
}

/* Bands run at the same time, so a layer may read from its own group only what its band has just written: the same row,
 * or a tensor of one row, which every band computes for itself. Gates have one row, and residuals the same row. */
static bool may_join(const Graph *graph, const LayerGroup *group, const GraphNode *node)
{
    const int rows = node->layer.output.height;
    if (graph->lanes == 1 || group->first == 0 || (rows != group->rows && rows > 1 && group->rows > 1)) return false;
    return node->input < group->first || node->layer.input.height == 1 || reads_only_own_row(&node->layer);
}

static void make_groups(Graph *graph, TensorAllocation *allocations, int units)
{
    for (int i = 0; i < graph->node_count; i++) {
        if (i == 0 || !may_join(graph, &graph->groups[graph->group_count - 1], &graph->nodes[i]))
            graph->groups[graph->group_count++] = (LayerGroup){.first = i};
        LayerGroup *group = &graph->groups[graph->group_count - 1];
        group->count++;
        group->rows = max_int(group->rows, graph->nodes[i].layer.output.height);
        group->bands = graph->lanes == 1 ? group->rows : min_int(group->rows, BANDS_PER_UNIT * max_int(units, 1));
        allocations[i].group = graph->group_count - 1;
        allocations[i].row_end = round_up(graph->nodes[i].layer.output.width, TILE_PIXELS);
    }
}

/* A filter needs zeros as far as it reaches from a real pixel, and memory as far as it reaches from a whole tile. */
static void widen_for_filter(TensorView *input, TensorAllocation *allocation, const NetworkLayer *layer)
{
    const int beyond = layer->filter[0] - layer->padding[0], stride = layer->stride[0], width = layer->output.width;
    input->margins[0] = max_int(input->margins[0], layer->padding[0]);
    input->margins[1] = max_int(input->margins[1], (width - 1) * stride + beyond - input->width);
    allocation->row_end = max_int(allocation->row_end, (round_up(width, TILE_PIXELS) - 1) * stride + beyond);
}

static void note_readers(Graph *graph, TensorAllocation *allocations)
{
    for (int i = 0; i < graph->node_count; i++) {
        const GraphNode *node = &graph->nodes[i];
        const int read[] = {i, node->input, node->gate, node->residual};
        for (int k = 0; k < COUNT_OF(read); k++)
            if (read[k] != NO_NODE) allocations[read[k]].last_group = allocations[i].group;
        if (node->layer.operation == OPERATION_CONVOLUTION || node->layer.operation == OPERATION_DEPTHWISE)
            widen_for_filter(&graph->nodes[node->input].layer.output, &allocations[node->input], &node->layer);
    }
    /* The input is written in whole lanes, from its left margin on. */
    const TensorView *input = &graph->nodes[0].layer.output;
    allocations[0].row_end = max_int(allocations[0].row_end, input->width + input->margins[1] + graph->lanes);
}

/* First fit: the lowest offset that overlaps no live tensor. Low offsets are the ones in the cache. */
static int find_offset(const TensorAllocation *allocations, int node)
{
    int start = 0;
    for (bool moved = true; moved;) {
        moved = false;
        for (const TensorAllocation *other = allocations; other < allocations + node; other++) {
            if (other->last_group < allocations[node].group || start >= other->start + other->size ||
                start + allocations[node].size <= other->start)
                continue;
            start = other->start + other->size;
            moved = true;
        }
    }
    return start;
}

/* A tensor that only its own group reads is never whole: each band keeps the one row that it is working on. */
static bool place_tensor(Graph *graph, TensorAllocation *allocations, int node)
{
    TensorView *view = &graph->nodes[node].layer.output;
    TensorAllocation *allocation = &allocations[node];
    const bool is_per_band = node > 0 && (view->height == 1 || allocation->last_group == allocation->group);
    const int rows = is_per_band ? graph->groups[allocation->group].bands : view->height;
    const int64_t row = ((int64_t)view->margins[0] + allocation->row_end) * view->pixel_pitch;
    if ((row + ALIGNMENT) * rows > MAX_ARENA_FLOATS) return false;
    const int pitch = round_up((int)row, ALIGNMENT);
    allocation->size = pitch * rows;
    allocation->start = find_offset(allocations, node);
    view->offset = allocation->start + view->margins[0] * view->pixel_pitch;
    view->band_pitch = is_per_band ? pitch : 0;
    view->row_pitch = is_per_band ? 0 : pitch;
    graph->arena_floats = max_int(graph->arena_floats, allocation->start + allocation->size);
    return graph->arena_floats <= MAX_ARENA_FLOATS;
}

/* A later group has other bands, so it reads the first band's copy. */
static TensorView view_for(const Graph *graph, const TensorAllocation *allocations, int node, int reader)
{
    if (node == NO_NODE) return (TensorView){0};
    TensorView view = graph->nodes[node].layer.output;
    if (allocations[node].group != allocations[reader].group) view.band_pitch = 0;
    return view;
}

bool graph_schedule(Graph *graph, int units, Error *error)
{
    TensorAllocation *allocations = calloc(MAX_NODES, sizeof *allocations);
    if (!allocations) return OUT_OF_MEMORY(error);
    make_groups(graph, allocations, units);
    note_readers(graph, allocations);
    bool fits = true;
    for (int i = 0; fits && i < graph->node_count; i++) {
        GraphNode *node = &graph->nodes[i];
        if (node->layer.operation != OPERATION_EXPORT) fits = place_tensor(graph, allocations, i);
        node->layer.input = view_for(graph, allocations, node->input, i);
        node->layer.gate = view_for(graph, allocations, node->gate, i);
        node->layer.residual = view_for(graph, allocations, node->residual, i);
    }
    free(allocations);
    return fits || REFUSE(error, "it is too large: its tensors need more than %d MB", MAX_ARENA_FLOATS >> 18);
}
