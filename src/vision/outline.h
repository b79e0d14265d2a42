/* Tells visitors from the room behind them, by a model of the room that follows slow changes of light. */
#pragma once

#include "base/picture.h"
#include "compute/compute.h"

typedef struct Outline Outline;

typedef struct {
    double contrast; /* multiplies the difference from the room that makes a visitor */
    double memory;   /* seconds after which what stands still is part of the room */
} OutlineSettings;

/* For pictures of this size, which is at most 640 pixels on a side. Unless `is_fine`, large ones are halved. */
Outline *outline_create(Compute *compute, int width, int height, bool is_fine, Error *error);
void outline_destroy(Outline *outline);

/* Takes the next picture from a device buffer of RGBA bytes, top row first and unpadded. `interval` is the seconds
 * since the one before, or 0 after a cut, which keeps the room if it still fits. Waits for the device, and gives the
 * picture, perhaps smaller, with alpha for how far a visitor covers each pixel. It lasts until the next call. */
const Picture *outline_find(Outline *outline, cl_mem rgba, double interval, OutlineSettings settings, Error *error);
