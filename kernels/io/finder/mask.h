/* What the mask's kernels and its host code share. */
#pragma once

/* Of a picture of RGBA bytes without padding. */
typedef struct {
    int width, height;
} Sides;

/* A cell's place (x, y), with its centre at a half, lies at at[i] · (x, y, 1) among the network's outputs. */
typedef struct {
    float at[2][3];
} Affine;

/* Where the optical flow lies; see FlowField. */
typedef struct {
    Sides sides;
    int pitch, plane;
} FlowLayout;

/* Of a lattice of places where nobody is, FLOW_PROBES on a side, each with its motion in x and y. */
enum { FLOW_PROBES = 16 };
