#include "io/neural/graph.h"

#include <stdlib.h>

Graph *graph_create(const uint8_t *bytes, size_t size, int lanes, int units, Error *error)
{
    TfliteModel *model = calloc(1, sizeof *model);
    Graph *graph = calloc(1, sizeof *graph);
    if (graph) graph->lanes = lanes;
    const bool ok = ((model && graph) || OUT_OF_MEMORY(error)) && tflite_read(model, bytes, size, error) &&
                    graph_lower(graph, model, error) && graph_schedule(graph, units, error);
    free(model);
    if (ok) return graph;
    graph_destroy(graph);
    return NULL;
}

void graph_destroy(Graph *graph)
{
    if (graph) free(graph->constants);
    free(graph);
}
