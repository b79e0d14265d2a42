/* Reads the output of MediaPipe's palm detector, a single-shot detector (SSD) with square anchors. */
#pragma once

#include "io/neural/network.h"

enum { PALM_INPUT_SIDE = 192, PALM_ANCHORS = 2016, PALM_VALUES = 18 };

/* In the picture's pixels. */
typedef struct {
    float score; /* from 0 to 1 */
    float centre[2], side;
    float wrist[2], knuckle[2]; /* the middle finger's */
} Palm;

/* `regressions` holds PALM_VALUES for each anchor, and `logits` one. `window` is the upright square that the network
 * saw. Gives the count of palms, the surest first. */
int palms_decode(const float *regressions, const float *logits, InputWindow window, Palm *palms, int capacity);

/* The square in which the landmark network is to look for this palm's hand. */
InputWindow palm_window(const Palm *palm);

/* The upright square for the detector's search number `search`. Even searches see the whole picture, and odd ones a
 * tile of it, where small hands are twice as large. */
InputWindow palm_search_window(int width, int height, unsigned search);
