/* Turns tracked hands into strokes: a pointing finger draws, an open hand pushes, and a pinch drops or pours. */
#pragma once

#include "core/scene/scene.h"
#include "io/hands/hands.h"
#include "sim/stroke.h"

/* The most that one step gives. */
enum { MAX_HAND_STROKES = MAX_HANDS * FINGERS };

/* What a hand has done so far. Times are seconds as shown, and places are those of a Stroke. */
typedef struct {
    float tips[FINGERS][2]; /* where the last strokes ended */
    double seconds_to_go;   /* until they are to reach the hand as it was last seen */
    double unspent_seconds; /* of steps since the last strokes */
    double pinched_seconds; /* 0 until a pinch has dropped */
    float shade;
} HandPointer;

/* All zeros is a valid start. */
typedef struct {
    TrackedHands hands;        /* as last seen, in the places of a Stroke; none once the camera is silent */
    HandPointer at[MAX_HANDS]; /* in the same order */
    double silent_seconds;     /* since the last frame */
} HandPointers;

/* `interval` is as in CameraFrame. */
void hand_pointers_see(HandPointers *pointers, const TrackedHands *hands, double interval);

/* The strokes of one step of `time_step` simulated seconds. Gives their count. */
int hand_pointers_step(HandPointers *pointers, const Scene *scene, double time_step, Stroke *strokes, int capacity);
