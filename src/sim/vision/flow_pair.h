/* Optical flow between two pictures in host memory. */
#pragma once

#include "core/base/picture.h"
#include "sim/vision/flow.h"

typedef struct {
    Compute *compute;
    Flow *flow;
    cl_mem pictures[2];
    int width;
} FlowPair;

/* Copies two pictures of one size to the device. Close the pair even if this fails. */
bool flow_pair_open(FlowPair *pair, Compute *compute, const Picture *first, const Picture *second, Error *error);
void flow_pair_close(FlowPair *pair);

/* Builds both image pyramids, for flow_measure or flow_measure_moving. Does not wait for the device. */
Flow *flow_pair_prepare(FlowPair *pair);

/* Waits for the device, and gives u and v for each pixel in turn, top row first. The caller frees them. */
float *flow_field_read(Compute *compute, FlowField field, Error *error);
