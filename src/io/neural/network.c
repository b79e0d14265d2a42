#include "io/neural/network.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "core/base/assert.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/compute/program.h"
#include "io/neural/graph.h"
#include "kernels/io/neural/input.h"

enum { MAX_FILE_BYTES = 64 << 20, MAX_TAPS = 4 };

struct Network {
    Compute *compute;
    Program *program;
    Graph *graph;
    cl_mem arena, constants, layers, outputs[MAX_NETWORK_OUTPUTS];
};

static Graph *read_graph(const Compute *compute, const char *path, Error *error)
{
    struct stat status;
    /* Opening a pipe could wait for ever. */
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        REFUSE(error, "cannot use the model %s: it is not a regular file", path);
        return NULL;
    }
    size_t size;
    char *bytes = file_read(path, MAX_FILE_BYTES, &size, error);
    if (!bytes) return NULL;
    Graph *graph = graph_create((const uint8_t *)bytes, size, compute->lanes, compute->device.units, error);
    if (!graph) error_prefix(error, "cannot use the model %s: ", path);
    free(bytes);
    return graph;
}

static size_t output_bytes(TensorShape shape)
{
    return sizeof(float) * shape.width * shape.height * shape.channels;
}

static bool upload(Network *network, const char *path, Error *error)
{
    Compute *compute = network->compute;
    Graph *graph = network->graph;
    const size_t arena = graph->arena_floats * sizeof(float), constants = graph->constant_count * sizeof(float);
    double total = (double)(arena + constants);
    for (int i = 0; i < graph->output_count; i++) total += (double)output_bytes(graph->outputs[i]);
    if (!compute_fits(compute, total, (double)(arena > constants ? arena : constants), path, error)) return false;
    NetworkLayer *layers = calloc(graph->node_count, sizeof *layers);
    if (!layers) return OUT_OF_MEMORY(error);
    for (int i = 0; i < graph->node_count; i++) layers[i] = graph->nodes[i].layer;

    network->arena = compute_buffer(compute, arena);
    network->constants = compute_raw_buffer(compute, constants);
    network->layers = compute_raw_buffer(compute, graph->node_count * sizeof *layers);
    for (int i = 0; i < graph->output_count; i++)
        network->outputs[i] = compute_buffer(compute, output_bytes(graph->outputs[i]));
    compute_write(compute, network->constants, 0, constants, graph->constants);
    compute_write(compute, network->layers, 0, graph->node_count * sizeof *layers, layers);
    free(layers);
    free(graph->constants);
    graph->constants = NULL;
    network->program = program_get(compute, "kernels/io/neural/layers.cl", 2);
    return compute_check(compute, error);
}

Network *network_load(Compute *compute, const char *path, Error *error)
{
    Network *network = calloc(1, sizeof *network);
    if (!network) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    network->compute = compute;
    network->graph = read_graph(compute, path, error);
    if (network->graph && upload(network, path, error)) return network;
    network_destroy(network);
    return NULL;
}

void network_destroy(Network *network)
{
    if (!network) return;
    compute_release(network->compute, &network->arena);
    compute_release(network->compute, &network->constants);
    compute_release(network->compute, &network->layers);
    for (int i = 0; i < MAX_NETWORK_OUTPUTS; i++) compute_release(network->compute, &network->outputs[i]);
    graph_destroy(network->graph);
    free(network);
}

TensorShape network_input_shape(const Network *network)
{
    return shape_of_view(network->graph->nodes[0].layer.output);
}

int network_output_count(const Network *network)
{
    return network->graph->output_count;
}

TensorShape network_output_shape(const Network *network, int output)
{
    ASSERT(output >= 0 && output < network->graph->output_count);
    return network->graph->outputs[output];
}

cl_mem network_output(const Network *network, int output)
{
    ASSERT(output >= 0 && output < network->graph->output_count);
    return network->outputs[output];
}

/* A bilinear sample spans two pixels, so samples at most two pixels apart leave none out. */
static InputSampling plan_sampling(TensorShape input, int width, int height, InputWindow window, BorderMode border)
{
    InputSampling sampling = {.width = width, .height = height, .is_black_outside = border == BORDER_BLACK};
    const float counts[2] = {(float)input.width, (float)input.height};
    float spacing[2], first[2];
    for (int axis = 0; axis < 2; axis++) {
        const float shrink = window.sides[axis] / counts[axis];
        sampling.taps[axis] = (int)clamp(ceilf(fabsf(shrink) / 2), 1, MAX_TAPS);
        spacing[axis] = shrink / (float)sampling.taps[axis];
        first[axis] = (spacing[axis] - window.sides[axis]) / 2;
    }
    const float across[2] = {cosf(window.angle), sinf(window.angle)}, down[2] = {-across[1], across[0]};
    for (int axis = 0; axis < 2; axis++) {
        sampling.origin[axis] = window.centre[axis] - 0.5F + first[0] * across[axis] + first[1] * down[axis];
        sampling.across[axis] = spacing[0] * across[axis];
        sampling.down[axis] = spacing[1] * down[axis];
    }
    return sampling;
}

void network_run(Network *network, cl_mem rgba, int width, int height, InputWindow window, BorderMode border)
{
    const Graph *graph = network->graph;
    const TensorView input = graph->nodes[0].layer.output;
    const InputSampling sampling = plan_sampling(shape_of_view(input), width, height, window, border);
    const Extent pixels = {input.margins[0] + input.width + input.margins[1], input.height, 1};
    LAUNCH(network->program, "sample_input", pixels, network->arena, rgba, input, sampling);

    const cl_mem *outputs = network->outputs;
    for (const LayerGroup *group = graph->groups + 1; group < graph->groups + graph->group_count; group++) {
        const TensorView *output = &graph->nodes[group->first].layer.output;
        /* At least two, since a launch of one has a work-group size of its own, for which PoCL compiles again. */
        const int tiles = max_int(divide_up(output->width, TILE_PIXELS) * output->pixel_pitch, 2);
        LAUNCH(network->program, "run_layers", ((Extent){tiles, group->bands, 1}), network->arena, network->constants,
               network->layers, group->first, group->count, group->rows, outputs[0], outputs[1], outputs[2],
               outputs[3]);
    }
}
