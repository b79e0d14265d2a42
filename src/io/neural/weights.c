#include "io/neural/weights.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"

enum { MAX_CONSTANTS = 1 << 24 };

static float *reserve(Graph *graph, int64_t count, int *offset, Error *error)
{
    if (count > MAX_CONSTANTS - graph->constant_count) {
        REFUSE(error, "makes the network too large: the limit is %d million weights", MAX_CONSTANTS / 1000000);
        return NULL;
    }
    const int total = graph->constant_count + (int)count;
    if (total > graph->constant_capacity) {
        const int room = min_int(2 * total, MAX_CONSTANTS);
        float *grown = realloc(graph->constants, room * sizeof *grown);
        if (!grown) {
            OUT_OF_MEMORY(error);
            return NULL;
        }
        graph->constants = grown;
        graph->constant_capacity = room;
    }
    *offset = graph->constant_count;
    graph->constant_count = total;
    return memset(graph->constants + *offset, 0, count * sizeof(float));
}

static bool copy_value(float *to, const TfliteTensor *from, int index, Error *error)
{
    *to = tflite_float(from, index);
    return isfinite(*to) || REFUSE(error, "has a weight that is not a finite number, so the file is damaged");
}

bool weights_add_rows(Graph *graph, const TfliteTensor *values, TensorView output, int *offset, Error *error)
{
    const int length = values->sides[TFLITE_RANK - 1], rows = values->count / length;
    float *to = reserve(graph, (int64_t)rows * output.pixel_pitch, offset, error);
    if (!to) return false;
    for (int row = 0; row < rows; row++)
        for (int c = 0; c < output.channels; c++)
            if (!copy_value(to + row * output.pixel_pitch + c, values, row * length + c % length, error)) return false;
    return true;
}

/* The matrix has a row for each float under the filter, padding between pixels included, and a column for each output
 * channel. It is cut into panels of columns, and each is stored row by row. On a CPU a panel is one vector wide, so a
 * tile reads its weights in one stream; on a GPU there is one panel, so neighbouring work items read neighbours. */
static bool add_matrix(Graph *graph, const TfliteTensor *filter, NetworkLayer *layer, int block_pixels, Error *error)
{
    const int inputs = layer->input.channels, taps = layer->filter[0] * layer->filter[1];
    const int run = (layer->filter[0] - 1) * layer->input.pixel_pitch + inputs, rows = layer->filter[1] * run;
    const int panel = graph->lanes > 1 ? graph->lanes : layer->output.pixel_pitch, filters = filter->sides[0];
    float *matrix = reserve(graph, (int64_t)rows * layer->output.pixel_pitch, &layer->weights, error);
    if (!matrix) return false;
    for (int column = 0; column < layer->output.channels; column++) {
        const int first = (column % filters * block_pixels + column / filters) * taps * inputs;
        float *to = matrix + column / panel * panel * rows + column % panel;
        for (int tap = 0; tap < taps; tap++) {
            const int row = tap / layer->filter[0] * run + tap % layer->filter[0] * layer->input.pixel_pitch;
            for (int c = 0; c < inputs; c++)
                if (!copy_value(to + (row + c) * panel, filter, first + tap * inputs + c, error)) return false;
        }
    }
    return true;
}

bool weights_add_filter(Graph *graph, const TfliteTensor *filter, NetworkLayer *layer, Error *error)
{
    return add_matrix(graph, filter, layer, 1, error);
}

bool weights_add_transposed_filter(Graph *graph, const TfliteTensor *filter, NetworkLayer *layer, Error *error)
{
    return add_matrix(graph, filter, layer, filter->sides[1] * filter->sides[2], error);
}
