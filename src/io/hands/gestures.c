#include "io/hands/gestures.h"

#include <math.h>

/* A finger's reach is its tip's distance from the wrist over its knuckle's: about 1.8 if straight, and 0.8 in a fist.
 * Each threshold has a second, looser one for leaving the state. */
static const float extending_reach = 1.55F, bending_reach = 1.35F;

/* The gap between the tips of thumb and index, in lengths of the palm. Tips that touch are about 0.15 apart. */
static const float closing_gap = 0.28F, opening_gap = 0.45F;

/* The thumb also lies by the index in a fist, and seems to in a flat hand seen edge-on. The index of a pinch is arched:
 * its reach lies between theirs. */
static const float arching_reach = 1.1F, clenching_reach = 0.95F, straight_reach = 1.7F;

static const double debounce_seconds = 0.03; /* after the first frame that shows a new gesture */

static float span(const Landmarks *landmarks, int from, int to)
{
    const float *a = landmarks->at[from], *b = landmarks->at[to];
    return hypotf(hypotf(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
}

static bool reaches(const Landmarks *landmarks, int finger, float reach)
{
    return span(landmarks, WRIST, tip_of(finger)) > reach * span(landmarks, WRIST, knuckle_of(finger));
}

static Gesture classify(GestureState *state, const Landmarks *landmarks)
{
    bool *is_extended = state->is_extended;
    int extended = 0;
    for (int finger = FINGER_INDEX; finger < FINGERS; finger++) {
        is_extended[finger] = reaches(landmarks, finger, is_extended[finger] ? bending_reach : extending_reach);
        extended += is_extended[finger];
    }
    const float palm = span(landmarks, WRIST, knuckle_of(FINGER_MIDDLE));
    const float gap = span(landmarks, tip_of(FINGER_THUMB), tip_of(FINGER_INDEX));
    if (state->is_pinched)
        state->is_pinched = gap < opening_gap * palm && reaches(landmarks, FINGER_INDEX, clenching_reach);
    else
        state->is_pinched = gap < closing_gap * palm && reaches(landmarks, FINGER_INDEX, arching_reach) &&
                            !reaches(landmarks, FINGER_INDEX, straight_reach);
    if (state->is_pinched) return GESTURE_PINCH;
    if (extended >= 3) return GESTURE_OPEN;
    /* Many people point with two fingers. */
    return is_extended[FINGER_INDEX] ? GESTURE_POINT : GESTURE_NONE;
}

GestureState gesture_start(const Landmarks *landmarks)
{
    GestureState state = {0};
    state.pending = classify(&state, landmarks);
    state.gesture = state.pending == GESTURE_PINCH ? GESTURE_NONE : state.pending;
    return state;
}

void gesture_update(GestureState *state, const Landmarks *landmarks, double seconds)
{
    const Gesture seen = classify(state, landmarks);
    state->pending_seconds = seen == state->pending ? state->pending_seconds + seconds : 0;
    state->pending = seen;
    if (state->pending_seconds >= debounce_seconds) state->gesture = seen;
}
