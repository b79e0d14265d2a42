/* The hands that a camera sees. */
#pragma once

/* MediaPipe's order: the wrist, and then four joints of each finger from the thumb on, with the tip last. */
enum { MAX_HANDS = 4, HAND_LANDMARKS = 21 };

typedef enum { GESTURE_NONE, GESTURE_POINT, GESTURE_OPEN, GESTURE_PINCH } Gesture;

typedef struct {
    int id; /* stays the same while the hand is tracked */
    Gesture gesture;
    float landmarks[HAND_LANDMARKS][2]; /* from 0 to 1 across the picture, from the top left */
} TrackedHand;

typedef struct {
    int count;
    TrackedHand at[MAX_HANDS];
} TrackedHands;
