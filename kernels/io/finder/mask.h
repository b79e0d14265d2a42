/* What the mask's kernels and its host code share. */
#pragma once

#include "kernels/sim/shapes/connected_components.h"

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

/* What the segmenter's kernels keep from one picture to the next. Zeros are a valid start. */
typedef struct {
    CellBox found;  /* round the figures that have been found so far in this picture */
    CellBox people; /* round those of the network alone */
    CellBox shaded; /* where the shadow and the reflected light of the last near person may fall */
    float since_near, blank_seconds;
    int changed_cells; /* the background model's foreground */
    int background_has_edges, distrusts_network, shakes;
} SegmenterState;
