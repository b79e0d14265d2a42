/* What the mask's kernels and its host code share. */
#pragma once

/* The size of a picture of RGBA bytes without padding. */
typedef struct {
    int width, height;
} PictureSize;

/* An affine map from cells to the network's output: coordinate i is at[i] · (x, y, 1), with cell centres at
 * half-integers. */
typedef struct {
    float at[2][3];
} AffineMap;

/* The layout of the optical flow; see FlowField. */
typedef struct {
    PictureSize sides;
    int pitch, plane;
} FlowLayout;

/* To detect camera shake, the flow is sampled on a grid with this many points on a side. */
enum { FLOW_PROBES = 16 };
