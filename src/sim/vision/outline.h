/* Tells visitors from the room behind them, by a model of the room that follows slow changes of light. */
#pragma once

#include "core/base/picture.h"
#include "core/compute/compute.h"

typedef struct Outline Outline;

typedef struct {
    double contrast; /* multiplies the difference from the room that makes a visitor */
    double memory;   /* seconds after which what stands still is part of the room */
    /* Saved input up to version 3 was played with all of these off. */
    bool judges_whole_edge; /* a ghost needs a long edge, so flat clothes are none; and a shadow may leave one */
    bool heeds_people; /* the picture's alpha is the chance of a person, who is then never learnt; it is not halved */
    bool doubts_large; /* a network would know a large person, so whatever else is large is learnt after 3 s of rest */
} OutlineSettings;

/* The model on the device, as kernels/sim/vision/outline.h lays it out. */
typedef struct {
    cl_mem buffer;
    int pitch, plane; /* floats */
} OutlinePlanes;

/* For pictures of this size, which is at most 640 pixels on a side. Unless `is_fine`, large ones are halved. */
Outline *outline_create(Compute *compute, int width, int height, bool is_fine, Error *error);
void outline_destroy(Outline *outline);

/* Takes the next picture from a device buffer of RGBA bytes, top row first and unpadded. `interval` is the seconds
 * since the one before, or 0 after a cut, which keeps the room if it still fits. Waits for the device, and gives the
 * picture, perhaps smaller, with alpha for how far a visitor covers each pixel. It lasts until the next call. */
const Picture *outline_find(Outline *outline, cl_mem rgba, double interval, OutlineSettings settings, Error *error);

/* The next picture is learnt as the room. */
void outline_forget(Outline *outline);
OutlinePlanes outline_planes(const Outline *outline);
