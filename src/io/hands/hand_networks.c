#include "io/hands/hand_networks.h"

#include <math.h>
#include <stdlib.h>

#include "io/neural/model_files.h"

enum { LANDMARK_INPUT_SIDE = 224, USED_OUTPUTS = 2 };

typedef struct {
    const char *file, *description;
    int input_side;
    int output_values[USED_OUTPUTS];
} ModelKind;

static const ModelKind palm_kind = {
    PALM_MODEL, "palm detector", PALM_INPUT_SIDE, {PALM_ANCHORS * PALM_VALUES, PALM_ANCHORS}};
static const ModelKind landmark_kind = {
    HAND_MODEL, "hand landmark model", LANDMARK_INPUT_SIDE, {3 * HAND_LANDMARKS, 1}};

static bool is_of_kind(const Network *network, const ModelKind *kind)
{
    const TensorShape input = network_input_shape(network);
    if (input.width != kind->input_side || input.height != kind->input_side || input.channels != 3 ||
        network_output_count(network) < USED_OUTPUTS)
        return false;
    for (int i = 0; i < USED_OUTPUTS; i++) {
        const TensorShape output = network_output_shape(network, i);
        if (output.width * output.height * output.channels != kind->output_values[i]) return false;
    }
    return true;
}

static bool load(Network **network, Compute *compute, const char *folder, const ModelKind *kind, Error *error)
{
    char path[PATH_SIZE];
    if (!model_file_find(folder, kind->file, path, error)) return false;
    *network = network_load(compute, path, error);
    if (!*network) return false;
    return is_of_kind(*network, kind) ||
           REFUSE(error, "%s is a model of another kind: MediaPipe's %s takes %dx%d pixels, and gives %d and %d values",
                  path, kind->description, kind->input_side, kind->input_side, kind->output_values[0],
                  kind->output_values[1]);
}

bool hand_networks_open(HandNetworks *networks, Compute *compute, const char *model_folder, Error *error)
{
    *networks = (HandNetworks){.compute = compute,
                               .regressions = calloc(PALM_ANCHORS, sizeof(float[PALM_VALUES])),
                               .logits = calloc(PALM_ANCHORS, sizeof(float))};
    if (!networks->regressions || !networks->logits) return OUT_OF_MEMORY(error);
    return load(&networks->palms, compute, model_folder, &palm_kind, error) &&
           load(&networks->landmarks, compute, model_folder, &landmark_kind, error);
}

void hand_networks_close(HandNetworks *networks)
{
    network_destroy(networks->palms);
    network_destroy(networks->landmarks);
    free(networks->regressions);
    free(networks->logits);
}

static void queue_outputs(Compute *compute, const Network *network, const ModelKind *kind, float *first, float *second)
{
    float *const outputs[USED_OUTPUTS] = {first, second};
    for (int i = 0; i < USED_OUTPUTS && !compute->failure.status; i++)
        compute_note(compute,
                     clEnqueueReadBuffer(compute->queue, network_output(network, i), CL_FALSE, 0,
                                         kind->output_values[i] * sizeof(float), outputs[i], 0, NULL, NULL),
                     "reading from the device");
}

void hand_networks_queue_palms(HandNetworks *networks, DevicePicture picture, InputWindow window)
{
    network_run(networks->palms, picture.rgba, picture.width, picture.height, window, BORDER_BLACK);
    queue_outputs(networks->compute, networks->palms, &palm_kind, networks->regressions, networks->logits);
}

void hand_networks_queue_landmarks(HandNetworks *networks, DevicePicture picture, InputWindow window, LandmarkRun *run)
{
    *run = (LandmarkRun){.window = window};
    network_run(networks->landmarks, picture.rgba, picture.width, picture.height, window, BORDER_REPLICATE);
    queue_outputs(networks->compute, networks->landmarks, &landmark_kind, run->values, &run->presence);
}

/* It waits after a failure too, since an earlier read may still be writing to its run. */
void hand_networks_wait(HandNetworks *networks)
{
    compute_wait(networks->compute, "reading from the device");
}

int hand_networks_palms(const HandNetworks *networks, InputWindow window, Palm *palms, int capacity)
{
    if (networks->compute->failure.status) return 0;
    return palms_decode(networks->regressions, networks->logits, window, palms, capacity);
}

float hand_networks_landmarks(const HandNetworks *networks, const LandmarkRun *run, Landmarks *landmarks)
{
    const InputWindow window = run->window;
    float sum = run->presence;
    for (int i = 0; i < HAND_LANDMARKS; i++) {
        const float *value = run->values + 3 * i;
        float *point = landmarks->at[i];
        window_to_picture(window, value[0] / LANDMARK_INPUT_SIDE, value[1] / LANDMARK_INPUT_SIDE, point);
        point[2] = value[2] * window.sides[0] / LANDMARK_INPUT_SIDE;
        sum += point[0] + point[1] + point[2];
    }
    return !networks->compute->failure.status && isfinite(sum) ? run->presence : 0;
}
