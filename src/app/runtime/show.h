/* A show is a world with all that feeds it: a camera, sound, a replay, and the saving of input. Play, render and bake
 * each run one. It changes the world through the public undine_* functions and handover.h, and reads it through those
 * and the queries of world.h. */
#pragma once

// clang-format off
/* The parts of a show. Each builds only on those above it. */
#include "app/runtime/show_state.h"
#include "app/runtime/show_world.h"
#include "app/runtime/show_camera.h"
#include "app/runtime/show_events.h"
#include "app/runtime/show_inputs.h"
#include "app/runtime/show_snapshots.h"
#include "app/runtime/show_performance.h"
#include "app/runtime/show_replay.h"
#include "app/runtime/show_quality.h"
// clang-format on

/* A show starts in three calls: load, build and begin. Between them a command can refuse its flags while that is still
 * quick and no file has been written. This one reads the scene or the replay. Close the show whether it fails or not.
 */
bool show_load(Show *show, const Options *options, Error *error);

/* Opens the camera, the sound and the device, and makes the world. */
bool show_build(Show *show, Error *error);

/* Starts saving input. Call it once nothing else can be refused. */
bool show_begin(Show *show, Error *error);

/* Returns `good`, unless finishing the saved input fails. The first error is kept. */
bool show_close(Show *show, bool good, Error *error);

/* Applies the replay's events and the hands' strokes that are due, and queues one step. */
bool show_step(Show *show, Error *error);

/* For render and bake: refuses a camera that gives no picture, and live sound. */
bool show_check_camera(Show *show, Error *error);

/* For render and bake: advances to the step nearest `seconds`, or until Ctrl-C. Slow motion that is drawn goes to that
 * very moment. Fails if the fluid is not finite. */
bool show_run_to(Show *show, double seconds, double *max_speed, Error *error);

/* --seconds × --fps. Without --seconds, the replay's length counts. */
int64_t show_frame_count(const Show *show);
