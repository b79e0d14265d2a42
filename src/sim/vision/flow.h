/* Dense variational optical flow between successive pictures, on the device. */
#pragma once

#include "core/compute/compute.h"

enum { FLOW_LONGEST_SIDE = 16384 };

typedef struct Flow Flow;

/* Two planes of floats on the device, top row first: u (to the right) at [y * pitch + x], and v (down) `plane`
 * floats later. They hold the displacement in pixels from the earlier picture to the later, at the earlier one's
 * pixels. */
typedef struct {
    cl_mem buffer;
    int width, height, pitch, plane;
} FlowField;

/* Refuses a side outside 1 to FLOW_LONGEST_SIDE pixels, and a size that the device cannot hold. */
Flow *flow_create(Compute *compute, int width, int height, Error *error);
void flow_destroy(Flow *flow);

/* Builds the image pyramid of the next picture, from a device buffer of RGBA bytes, top row first, with `pitch`
 * pixels from row to row. Does not wait for the device. */
void flow_add_picture(Flow *flow, cl_mem rgba, int pitch);

/* The flow between the last two pictures, or zero if there were fewer. It is valid until the next call. */
FlowField flow_measure(Flow *flow);

/* The same, but zero wherever sensor noise or a change of light explains the difference between the pictures. */
FlowField flow_measure_moving(Flow *flow);

/* Forgets the pictures so far, as after a cut. */
void flow_reset(Flow *flow);
