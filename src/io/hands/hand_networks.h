/* MediaPipe's two networks for hands: one finds palms, and one the landmarks of a hand that fills its window. */
#pragma once

#include "io/hands/landmarks.h"
#include "io/hands/palms.h"

typedef struct {
    Compute *compute;
    Network *palms, *landmarks;
    float *regressions, *logits; /* the host's copy of the palm detector's output */
} HandNetworks;

/* Bytes on the device, top row first and unpadded. */
typedef struct {
    cl_mem rgba;
    int width, height;
} DevicePicture;

/* Refuses, by name, a model that is missing, damaged or of another kind. Call hand_networks_close even if this
 * fails. */
bool hand_networks_open(HandNetworks *networks, Compute *compute, const char *model_folder, Error *error);
void hand_networks_close(HandNetworks *networks);

/* One run of the landmark network. The device writes to it, so it must last until hand_networks_wait. */
typedef struct {
    InputWindow window;
    float values[3 * HAND_LANDMARKS]; /* in the input's pixels */
    float presence;
} LandmarkRun;

/* Any number of runs can share one wait. Only the last run of the palm detector is kept. */
void hand_networks_queue_palms(HandNetworks *networks, DevicePicture picture, InputWindow window);
void hand_networks_queue_landmarks(HandNetworks *networks, DevicePicture picture, InputWindow window, LandmarkRun *run);
void hand_networks_wait(HandNetworks *networks);

/* These decode a run that has been waited for, and find nothing once the device has failed. The first returns the
 * count of palms, the surest first. */
int hand_networks_palms(const HandNetworks *networks, InputWindow window, Palm *palms, int capacity);
/* Returns the presence score: how surely the window holds a hand, from 0 to 1. */
float hand_networks_landmarks(const HandNetworks *networks, const LandmarkRun *run, Landmarks *landmarks);
