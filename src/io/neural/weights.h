/* Copies a file's constants into a graph, in the order in which the kernels read them. Padding gets zeros. The caller
 * has checked that the shapes agree. Each refuses values that are not finite, and more of them than a graph may hold.
 */
#pragma once

#include "io/neural/graph.h"

/* Rows of one value for each channel of `output`: biases, slopes, or the taps of a depthwise filter. A row that is
 * shorter than the channels repeats. */
bool weights_add_rows(Graph *graph, const TfliteTensor *values, TensorView output, int *offset, Error *error);

/* A filter with the sides output channel, y, x and input channel, for a convolution whose views are set. */
bool weights_add_filter(Graph *graph, const TfliteTensor *filter, NetworkLayer *layer, Error *error);

/* The same for a transposed convolution, as a 1x1 convolution with an output channel for each y, x and channel. */
bool weights_add_transposed_filter(Graph *graph, const TfliteTensor *filter, NetworkLayer *layer, Error *error);
