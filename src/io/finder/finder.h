/* Finds the visitors and their hands in a camera's frames. It outlives scenes, and with it what is known of the room.
 */
#pragma once

#include "core/compute/compute.h"
#include "core/scene/scene.h"
#include "io/camera/camera.h"
#include "io/hands/hands.h"
#include "io/neural/network.h"

typedef struct Finder Finder;

typedef struct {
    CameraSettings camera;
    bool wants_mask;
    bool is_depth; /* the frames are those of camera_open_depth */
    /* These two are for finder_thread_take. */
    uint64_t edition;    /* a still picture is given again when this changes */
    bool ignores_camera; /* it takes only what is offered */
} FinderSettings;

typedef struct {
    Picture picture; /* without bands of flicker */
    bool has_mask;   /* in its alpha */
    double interval; /* as in CameraFrame; a bump of the camera is a cut too, so that it pushes nothing */
    TrackedHands hands;
} Sighting;

/* The Compute is the caller's. `model_folder` is as for model_file_find, and must last. A model is loaded when it is
 * first needed; one that cannot be is named in the log, once, and done without. */
Finder *finder_create(Compute *compute, const char *model_folder, Error *error);
void finder_destroy(Finder *finder);

/* Waits for the device. The sighting's pixels last until the next call. */
bool finder_run(Finder *finder, const FinderSettings *settings, const CameraFrame *frame, Sighting *sighting,
                Error *error);

/* Refuses, by name, a file that is missing, damaged or no model of segmentation. */
Network *person_network_load(Compute *compute, const char *model_folder, Error *error);
