/* Runs a convolutional network from a TensorFlow Lite file on an OpenCL device. docs/contributors/vision.md has the
 * method. */
#pragma once

#include "core/compute/compute.h"
#include "io/neural/tensor_shape.h"

typedef struct Network Network;

/* The part of a picture that a network looks at, in pixels from the top left; a pixel's centre lies at a half. */
typedef struct {
    float centre[2], sides[2];
    float angle; /* radians, clockwise on the screen, from the picture's x axis to the window's */
} InputWindow;

/* What an input window shows beyond the picture's sides. */
typedef enum { BORDER_BLACK, BORDER_REPLICATE } BorderMode;

/* Refuses, by name, a file that is missing, cut off, damaged, or has an operator that is not implemented. */
Network *network_load(Compute *compute, const char *path, Error *error);
void network_destroy(Network *network);

TensorShape network_input_shape(const Network *network);
int network_output_count(const Network *network);
TensorShape network_output_shape(const Network *network, int output);

/* Stretches the window over the input, as red, green and blue from 0 to 1, and queues the network. `rgba` holds bytes,
 * top row first and unpadded. Nothing waits for the device. */
void network_run(Network *network, cl_mem rgba, int width, int height, InputWindow window, BorderMode border);

/* Floats in the file's order: rows, columns, channels, unpadded. They hold the last run's result. */
cl_mem network_output(const Network *network, int output);
