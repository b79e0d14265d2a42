/* Running made-up networks on the device. */
#pragma once

#include "core/base/file.h"
#include "io/neural/made_up.h"
#include "io/neural/network.h"
#include "support/fluid.h"

/* Writes the bytes to a file called made-up.tflite, and loads that. */
static inline Network *load_bytes(Compute *compute, const void *bytes, size_t size, Error *error)
{
    static const char *path;
    if (!path) path = scratch_path("made-up.tflite");
    assert_ok(file_write(path, "", 0, bytes, size, error), *error);
    return network_load(compute, path, error);
}

static inline Network *load_made_up(Compute *compute, const MadeUp *net, Error *error)
{
    const Text file = made_up_file(net);
    Network *network = load_bytes(compute, file.chars, file.length, error);
    free(file.chars);
    return network;
}

static inline cl_mem upload_picture(Compute *compute, const void *rgba, int width, int height)
{
    cl_mem picture = compute_raw_buffer(compute, (size_t)4 * width * height);
    compute_write(compute, picture, 0, (size_t)4 * width * height, rgba);
    return picture;
}

static inline cl_mem upload_input(Compute *compute, const MadeUp *net)
{
    const MadeUpTensor *input = &net->tensors[0];
    uint8_t *rgba = malloc((size_t)input->count / 3 * 4);
    memset(rgba, 255, (size_t)input->count / 3 * 4);
    for (int i = 0; i < input->count; i++) rgba[i / 3 * 4 + i % 3] = (uint8_t)lround(255 * input->values[i]);
    cl_mem picture = upload_picture(compute, rgba, input->shape[WIDTH_AXIS], input->shape[HEIGHT_AXIS]);
    free(rgba);
    return picture;
}

static inline void run_on_whole(Network *network, cl_mem picture, int width, int height)
{
    const InputWindow whole = {{(float)width / 2, (float)height / 2}, {(float)width, (float)height}, 0};
    network_run(network, picture, width, height, whole, BORDER_REPLICATE);
}

static inline int output_size(const Network *network, int output)
{
    const TensorShape shape = network_output_shape(network, output);
    return shape.width * shape.height * shape.channels;
}

/* The caller frees it. */
static inline float *read_output(Compute *compute, const Network *network, int output)
{
    Error error;
    float *values = calloc(output_size(network, output), sizeof *values);
    compute_read(compute, network_output(network, output), 0, output_size(network, output) * sizeof *values, values);
    assert_ok(compute_check(compute, &error), error);
    return values;
}

/* Oclgrind misreads vector masks, so there a wide run is only watched for bad addresses and races. */
static inline bool has_true_values(const Compute *compute)
{
    return compute->lanes == 1 || !strstr(compute->device.name, "Oclgrind");
}

/* Values are near 1 and come from sums of at most a few hundred floats in each of some twenty layers, so rounding stays
 * under 1e-4. The second run meets what the first has left in the arena. */
static inline void check_against_reference(const MadeUp *net, int lanes)
{
    Error error;
    Compute *compute = shared_compute(lanes);
    Network *network = load_made_up(compute, net, &error);
    assert_ok(network, error);
    cl_mem picture = upload_input(compute, net);
    const TensorShape input = network_input_shape(network);
    for (int run = 0; run < 2; run++) run_on_whole(network, picture, input.width, input.height);
    assert_int_equal(network_output_count(network), net->output_count);
    for (int output = 0; output < net->output_count; output++) {
        const MadeUpTensor *wanted = &net->tensors[net->outputs[output]];
        assert_int_equal(output_size(network, output), wanted->count);
        float *values = read_output(compute, network, output);
        for (int i = 0; has_true_values(compute) && i < wanted->count; i++)
            assert_near(values[i], wanted->values[i], 1e-4 * (1 + fabs(wanted->values[i])));
        free(values);
    }
    compute_release(compute, &picture);
    network_destroy(network);
}
