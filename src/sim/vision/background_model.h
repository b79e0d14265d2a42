/* Background subtraction: tells visitors from the room behind them, by a per-pixel model of the background that
 * follows slow changes of light. */
#pragma once

#include "core/compute/compute.h"
#include "sim/vision/background_settings.h"

typedef struct BackgroundModel BackgroundModel;

/* The background model on the device, as kernels/sim/vision/background_model.h lays it out. */
typedef struct {
    cl_mem planes;
    int pitch, plane;  /* floats */
    cl_mem state;      /* a ModelState */
    cl_mem foreground; /* RGBA bytes: the last picture, with the foreground's coverage as its alpha */
    int width, height; /* of that and of the planes, which may be half the picture's */
} BackgroundBuffers;

/* Makes a model for pictures of this size, which is at most 640 pixels on a side. Unless `is_fine`, pictures over
 * 320 pixels are halved. */
BackgroundModel *background_model_create(Compute *compute, int width, int height, bool is_fine, Error *error);
void background_model_destroy(BackgroundModel *model);

/* Finds the foreground of the next picture, and updates the model. `rgba` is a device buffer of RGBA bytes, top row
 * first and unpadded. `interval` is the seconds since the last picture, or 0 after a cut; a cut keeps the background
 * if that still matches. It does not wait for the device. */
void background_model_update(BackgroundModel *model, cl_mem rgba, double interval, BackgroundSettings settings);

/* The caller may write to `foreground`, which the model never reads. */
BackgroundBuffers background_model_buffers(const BackgroundModel *model);
