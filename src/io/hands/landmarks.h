/* A hand's landmarks in a picture, and the windows through which the networks look at it. */
#pragma once

#include "io/hands/hands.h"
#include "io/neural/network.h"

/* Pixels from the top left. The third coordinate is the depth behind the wrist, on about the same scale. */
typedef struct {
    float at[HAND_LANDMARKS][3];
} Landmarks;

/* Maps a position in the window, from 0 to 1 from its top left, to the picture's pixels. */
void window_to_picture(InputWindow window, float x, float y, float pixel[2]);

/* The angle of a window whose up points along this direction of the picture. */
float window_angle(float x, float y);

/* The square that shows this hand upright, with the margin that the landmark network was trained on. */
InputWindow landmarks_window(const Landmarks *landmarks);

/* The mean of the wrist and the fingers' knuckles. */
void landmarks_palm_centre(const Landmarks *landmarks, float centre[2]);

/* The mean distance in the picture between corresponding landmarks. */
float landmarks_distance(const Landmarks *a, const Landmarks *b);
