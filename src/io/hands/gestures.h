/* Tells a hand's gesture from ratios of distances between its landmarks, which hold at any size and rotation. */
#pragma once

#include "io/hands/landmarks.h"

typedef struct {
    bool is_extended[FINGERS], is_pinched; /* each with hysteresis; the thumb's place is unused */
    Gesture gesture;
    Gesture pending; /* what the last frames showed */
    double pending_seconds;
} GestureState;

/* The first sight of a hand counts at once, unless it is a pinch: a drop cannot be taken back. */
GestureState gesture_start(const Landmarks *landmarks);

/* A change counts once it has been seen twice, and for a moment. `seconds` have passed since the call before. */
void gesture_update(GestureState *state, const Landmarks *landmarks, double seconds);
