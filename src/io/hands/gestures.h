/* Tells a hand's gesture from ratios of distances between its landmarks, which hold at any size and rotation. */
#pragma once

#include "io/hands/landmarks.h"

typedef struct {
    bool is_extended[FINGERS], is_pinched; /* each with hysteresis; the thumb's entry is unused */
    Gesture gesture;
    Gesture pending; /* what the last frames showed */
    double pending_seconds;
} GestureState;

/* A new hand's gesture counts at once, unless it is a pinch, which makes a drop that cannot be taken back. */
GestureState gesture_start(const Landmarks *landmarks);

/* Debounces: a new gesture counts once it has been seen in two frames and for 30 ms. `seconds` is the time since the
 * previous call. */
void gesture_update(GestureState *state, const Landmarks *landmarks, double seconds);
