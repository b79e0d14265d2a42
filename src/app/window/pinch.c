#include "app/window/pinch.h"

#include <math.h>
#include <string.h>

static const double together_seconds = 0.25, finger_timeout = 5;
static const double widest = 1, still_radius = 0.03, least_distance = 0.02; /* heights of the picture */

static double distance(const double a[2], const double b[2])
{
    return hypot(a[0] - b[0], a[1] - b[1]);
}

static bool is_finger_of(const PinchFinger *finger, const SDL_TouchFingerEvent *event)
{
    return finger->device == event->touchId && finger->id == event->fingerId;
}

/* A finger that lands again, or has long been silent, lost its finger-up event. */
static void forget_lost(Pinch *pinch, const SDL_TouchFingerEvent *event, double now)
{
    for (int i = pinch->count - 1; i >= 0; i--)
        if (is_finger_of(&pinch->fingers[i], event) || now - pinch->fingers[i].last_event > finger_timeout)
            pinch->fingers[i] = pinch->fingers[--pinch->count];
}

static bool land(Pinch *pinch, const SDL_TouchFingerEvent *event, const double at[2], double now)
{
    forget_lost(pinch, event, now);
    if (pinch->count == MAX_PINCH_FINGERS) return false;
    PinchFinger *first = pinch->fingers, *finger = &pinch->fingers[pinch->count++];
    *finger = (PinchFinger){event->touchId, event->fingerId, {at[0], at[1]}, {at[0], at[1]}, now, now, false, false};
    if (pinch->count != 2 || first->device != finger->device) return false;
    finger->is_gesture = first->is_gesture || (distance(first->at, at) < widest &&
                                               (!first->has_moved || now - first->landed < together_seconds));
    first->is_gesture = finger->is_gesture;
    return finger->is_gesture;
}

bool pinch_follow(Pinch *pinch, const SDL_TouchFingerEvent *event, const double position[2], double now,
                  PinchMove *move)
{
    *move = (PinchMove){.growth = 1};
    if (event->type == SDL_FINGERDOWN) return land(pinch, event, position, now);
    PinchFinger *finger = NULL, *other = NULL;
    for (PinchFinger *each = pinch->fingers; each < pinch->fingers + pinch->count; each++) {
        if (is_finger_of(each, event))
            finger = each;
        else if (each->is_gesture)
            other = each;
    }
    if (!finger) return false;
    const bool is_gesture = finger->is_gesture;
    if (is_gesture && other) {
        for (int axis = 0; axis < 2; axis++) move->shift[axis] = (position[axis] - finger->at[axis]) / 2;
        move->growth =
            fmax(distance(position, other->at), least_distance) / fmax(distance(finger->at, other->at), least_distance);
    }
    memcpy(finger->at, position, sizeof finger->at);
    finger->last_event = now;
    finger->has_moved |= distance(finger->start, position) > still_radius;
    if (event->type == SDL_FINGERUP) *finger = pinch->fingers[--pinch->count];
    return is_gesture;
}
