/* The hands that a camera sees. */
#pragma once

/* Landmarks are in MediaPipe's order: the wrist, then four joints of each finger from the thumb on, with the tip
 * last. While MAX_HANDS are in sight no others are looked for, and the log says so. */
enum { MAX_HANDS = 4, HAND_LANDMARKS = 21, WRIST = 0 };
enum { FINGER_THUMB, FINGER_INDEX, FINGER_MIDDLE, FINGER_RING, FINGER_LITTLE, FINGERS };

/* The landmark at which a finger leaves the palm: its metacarpophalangeal joint, but for the thumb's. */
static inline int knuckle_of(int finger)
{
    return 1 + 4 * finger;
}

static inline int tip_of(int finger)
{
    return 4 + 4 * finger;
}

typedef enum { GESTURE_NONE, GESTURE_POINT, GESTURE_OPEN, GESTURE_PINCH } Gesture;

static inline const char *gesture_name(Gesture gesture)
{
    static const char *const names[] = {"none", "point", "open", "pinch"};
    return names[gesture];
}

typedef struct {
    int id; /* stays the same while the hand is tracked */
    Gesture gesture;
    float landmarks[HAND_LANDMARKS][2]; /* from 0 to 1 across the picture, from the top left */
} TrackedHand;

typedef struct {
    int count;
    TrackedHand at[MAX_HANDS];
} TrackedHands;
