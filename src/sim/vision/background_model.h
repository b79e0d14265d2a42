/* Background subtraction: tells visitors from the room behind them, by a per-pixel model of the background that
 * follows slow changes of light. */
#pragma once

#include "core/base/picture.h"
#include "core/compute/compute.h"
#include "sim/vision/background_settings.h"

typedef struct BackgroundModel BackgroundModel;

/* The background model on the device, as kernels/sim/vision/background_model.h lays it out. */
typedef struct {
    cl_mem buffer;
    int pitch, plane; /* floats */
} BackgroundPlanes;

/* Makes a model for pictures of this size, which is at most 640 pixels on a side. Unless `is_fine`, pictures over
 * 320 pixels are halved. */
BackgroundModel *background_model_create(Compute *compute, int width, int height, bool is_fine, Error *error);
void background_model_destroy(BackgroundModel *model);

/* Finds the foreground of the next picture, and updates the model. `rgba` is a device buffer of RGBA bytes, top row
 * first and unpadded. `interval` is the seconds since the last picture, or 0 after a cut; a cut keeps the background
 * if that still matches. Waits for the device. Returns the picture, perhaps halved, with the foreground's coverage
 * as its alpha. The result is valid until the next call. */
const Picture *background_model_update(BackgroundModel *model, cl_mem rgba, double interval,
                                       BackgroundSettings settings, Error *error);

/* Makes the next picture the background. */
void background_model_reset(BackgroundModel *model);
BackgroundPlanes background_model_planes(const BackgroundModel *model);
