/* The camera's vision pipeline: deflickering, person segmentation and hand tracking. A finder outlives scenes, so
 * that its background model does too. */
#pragma once

#include "core/compute/compute.h"
#include "core/scene/camera_settings.h"
#include "io/camera/camera.h"
#include "io/hands/hands.h"
#include "io/neural/network.h"

typedef struct Finder Finder;

typedef struct {
    CameraSettings camera;
    bool wants_mask;
    bool is_depth; /* the frames are those of camera_open_depth */
    /* Only finder_thread_take reads the last two. */
    uint64_t edition;    /* a still picture is processed again when this changes */
    bool ignores_camera; /* only frames from finder_thread_offer are used */
} FinderSettings;

typedef struct {
    cl_mem rgba;     /* the picture on the device, without bands of flicker */
    Picture picture; /* its sides; only finder_run gives its pixels too */
    bool has_mask;   /* the mask is the picture's alpha */
    double interval; /* as in CameraFrame; 0 after a bump of the camera too, so that a bump pushes no fluid */
    TrackedHands hands;
} FinderResult;

/* The finder borrows `compute` and `model_folder`, which is as for model_file_find. A model is loaded when it is
 * first needed. If that fails, the log says so once, and the finder works without it. */
Finder *finder_create(Compute *compute, const char *model_folder, Error *error);
void finder_destroy(Finder *finder);

/* Queues the work on a frame. Later work on the same queue may read the result's buffer, until the next call. */
bool finder_queue(Finder *finder, const FinderSettings *settings, const CameraFrame *frame, FinderResult *result,
                  Error *error);
/* The same, but it waits, and reads the pixels back. They are valid until the next call. */
bool finder_run(Finder *finder, const FinderSettings *settings, const CameraFrame *frame, FinderResult *result,
                Error *error);

/* Refuses, by name, a file that is missing, damaged or no model of segmentation. */
Network *person_network_load(Compute *compute, const char *model_folder, Error *error);
