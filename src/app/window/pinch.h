/* Tells a gesture of two fingers from strokes, and measures it. */
#pragma once

#include <SDL.h>
#include <stdbool.h>

enum { MAX_PINCH_FINGERS = 10 };

/* Positions are in heights of the picture, and times are wall times. */
typedef struct {
    SDL_TouchID device;
    SDL_FingerID id;
    double start[2], at[2];
    double landed, last_event;
    bool has_moved, is_gesture; /* the second lasts until it is lifted, so the finger that is left does not stir */
} PinchFinger;

/* All zeros is a valid start. */
typedef struct {
    PinchFinger fingers[MAX_PINCH_FINGERS];
    int count;
} Pinch;

typedef struct {
    double shift[2], growth; /* of the point between the fingers; the factor on their distance */
} PinchMove;

/* True if the finger belongs to a gesture. That begins when a second finger lands near a lone one that has only just
 * landed, or has kept still. So two people who stir do not turn the view. */
bool pinch_follow(Pinch *pinch, const SDL_TouchFingerEvent *event, const double position[2], double now,
                  PinchMove *move);
