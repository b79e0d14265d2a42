/* Turns tracked hands into strokes: a pointing finger draws, an open hand pushes, and a pinch drops or pours. */
#pragma once

#include "hands/hands.h"
#include "scene/scene.h"
#include "world/stroke.h"

/* All zeros is a valid start. */
typedef struct {
    TrackedHands hands; /* as last seen, in the places of a Stroke */
} HandPointers;

/* `interval` is as in CameraFrame. */
void hand_pointers_see(HandPointers *pointers, const TrackedHands *hands, double interval);

/* The strokes of one step of `time_step` simulated seconds. Gives their count. */
int hand_pointers_step(HandPointers *pointers, const Scene *scene, double time_step, Stroke *strokes, int capacity);
