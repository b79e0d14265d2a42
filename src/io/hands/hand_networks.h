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

/* Returns the count of palms, the surest first. This and the next wait for the device, and find nothing once it has
 * failed. */
int hand_networks_find_palms(HandNetworks *networks, DevicePicture picture, InputWindow window, Palm *palms,
                             int capacity);
/* Returns the presence score: how surely the window holds a hand, from 0 to 1. */
float hand_networks_find_landmarks(HandNetworks *networks, DevicePicture picture, InputWindow window,
                                   Landmarks *landmarks);
