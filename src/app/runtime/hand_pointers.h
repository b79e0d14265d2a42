/* Turns tracked hands into strokes: a pointing finger draws, an open hand pushes, and a pinch drops or pours. */
#pragma once

#include "core/scene/scene.h"
#include "io/hands/hands.h"
#include "sim/stroke.h"

/* The most strokes that one step can give. */
enum { MAX_HAND_STROKES = MAX_HANDS * FINGERS };

/* The state of one hand's pointer. Times are seconds as shown, and positions are those of a Stroke. */
typedef struct {
    float tips[FINGERS][2]; /* where the last strokes ended */
    double seconds_to_go;   /* until the tips should reach the hand as it was last seen */
    double unspent_seconds; /* simulated in steps that have given no stroke yet */
    double pinched_seconds; /* 0 until a pinch has let its first drop fall */
    float shade;
} HandPointer;

/* All zeros is a valid start. */
typedef struct {
    TrackedHands hands;        /* as last seen, in a Stroke's coordinates; none once the camera is silent */
    HandPointer at[MAX_HANDS]; /* in the same order */
    double silent_seconds;     /* since the last frame */
} HandPointers;

/* Takes the hands of a new camera frame. `interval` is as in CameraFrame. */
void hand_pointers_track(HandPointers *pointers, const TrackedHands *hands, double interval);

/* Writes the strokes of one step of `time_step` simulated seconds, and returns their count. */
int hand_pointers_step(HandPointers *pointers, const Scene *scene, double time_step, Stroke *strokes, int capacity);
