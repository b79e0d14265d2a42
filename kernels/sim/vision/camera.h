/* How a camera's picture is framed, shared by host and kernels. Positions run from 0 to 1, from the top left. */
#pragma once

/* (x, y) goes to (at[0] · p, at[1] · p) / at[2] · p, with p = (x, y, 1). */
typedef struct {
    float at[3][3];
} Homography;

typedef struct {
    Homography to_camera, from_camera; /* between the framed picture, before its flip, and the camera's */
    float crop[4];                     /* left, top, right and bottom, in the framed picture */
} Warp;

typedef struct {
    float at[2];
} Pair;

/* The width of the fade beside a picture that does not fill the frame. */
#define MARGIN_FADE 0.08f
