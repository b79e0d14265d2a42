/* Finds hands in a camera's pictures, and follows them from one to the next. docs/contributors/vision.md has the
 * method. */
#pragma once

#include "core/compute/compute.h"
#include "io/hands/hands.h"

typedef struct HandTracker HandTracker;

/* `model_folder` is as for model_file_find. Refuses, by name, a model that is missing, damaged or of another kind. */
HandTracker *hand_tracker_create(Compute *compute, const char *model_folder, Error *error);
void hand_tracker_destroy(HandTracker *tracker);

/* `rgba` holds bytes, top row first and unpadded. `interval` is the seconds since the picture before, or 0 after a cut.
 * Waits for the device. */
bool hand_tracker_find(HandTracker *tracker, cl_mem rgba, int width, int height, double interval, TrackedHands *hands,
                       Error *error);
