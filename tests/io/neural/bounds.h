/* Works out, apart from the scheduler, how far the kernels reach for each layer of a graph. A driver would not notice
 * a small overrun, so this is how tests and the fuzzer see one. */
#pragma once

#include "core/base/numbers.h"
#include "io/neural/graph.h"

/* True if the pixels from `left` to before `right` lie within the arena, in every row and band. */
static inline bool view_fits(const Graph *graph, TensorView view, int bands, int64_t left, int64_t right)
{
    const int64_t last_row = (int64_t)(bands - 1) * view.band_pitch + (int64_t)(view.height - 1) * view.row_pitch;
    return view.height > 0 && view.channels <= view.pixel_pitch && view.offset + left * view.pixel_pitch >= 0 &&
           view.offset + last_row + right * view.pixel_pitch <= graph->arena_floats;
}

static inline bool constants_fit(const Graph *graph, int offset, int64_t rows, TensorView output)
{
    return offset >= 0 && offset + rows * output.pixel_pitch <= graph->constant_count;
}

static inline bool input_fits(const Graph *graph, const NetworkLayer *layer, int bands)
{
    const TensorView in = layer->input, out = layer->output;
    const int64_t tiled = round_up(out.width, TILE_PIXELS), taps = layer->filter[0] * layer->filter[1];
    const bool keeps_channels = in.pixel_pitch == out.pixel_pitch, keeps_rows = in.height == out.height;
    const bool has_filter = view_fits(graph, in, bands, -layer->padding[0],
                                      (tiled - 1) * layer->stride[0] - layer->padding[0] + layer->filter[0]) &&
                            constants_fit(graph, layer->biases, 1, out);
    const int64_t run = (layer->filter[0] - 1) * in.pixel_pitch + in.channels;
    const TensorShape target = graph->outputs[layer->target];
    switch (layer->operation) {
    case OPERATION_CONVOLUTION: return has_filter && constants_fit(graph, layer->weights, layer->filter[1] * run, out);
    case OPERATION_DEPTHWISE:
        return has_filter && keeps_channels && constants_fit(graph, layer->weights, taps, out) &&
               (layer->filter[0] == 3 || layer->filter[0] == 5) && layer->stride[0] <= 2;
    case OPERATION_COPY:
        return keeps_rows && in.pixel_pitch % graph->lanes == 0 && view_fits(graph, in, bands, 0, tiled);
    case OPERATION_GATE:
        return keeps_rows && keeps_channels && view_fits(graph, in, bands, 0, tiled) &&
               layer->gate.pixel_pitch == out.pixel_pitch && view_fits(graph, layer->gate, bands, 0, 1);
    case OPERATION_EXPORT:
        return keeps_rows && view_fits(graph, in, bands, 0, tiled) && layer->target < graph->output_count &&
               in.channels % layer->block == 0 &&
               layer->target_offset + in.width * in.height * in.channels <=
                   target.width * target.height * target.channels;
    default: return keeps_channels && view_fits(graph, in, bands, 0, in.width);
    }
}

static inline bool layer_fits(const Graph *graph, const NetworkLayer *layer, int bands)
{
    const TensorView out = layer->output, residual = layer->residual;
    const int right = out.width + out.margins[1];
    if (layer->operation == OPERATION_INPUT)
        return view_fits(graph, out, 1, -out.margins[0],
                         round_up(out.margins[0] + right, graph->lanes) - out.margins[0]);
    return out.pixel_pitch % graph->lanes == 0 && input_fits(graph, layer, bands) &&
           (layer->operation == OPERATION_EXPORT || view_fits(graph, out, bands, -out.margins[0], right)) &&
           (layer->activation != ACTIVATION_PRELU || constants_fit(graph, layer->slopes, 1, out)) &&
           (!layer->residual_place || (residual.pixel_pitch == out.pixel_pitch && residual.height == out.height &&
                                       view_fits(graph, residual, bands, 0, round_up(out.width, TILE_PIXELS))));
}

static inline bool graph_stays_in_bounds(const Graph *graph)
{
    for (const LayerGroup *group = graph->groups; group < graph->groups + graph->group_count; group++)
        for (int i = 0; i < group->count; i++)
            if (!layer_fits(graph, &graph->nodes[group->first + i].layer, group->bands)) return false;
    return true;
}
