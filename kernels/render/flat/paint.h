/* How paint and its ground are lit. Shared by host and kernels. */
#pragma once

typedef struct {
    float ground[3], ground_pigment[3]; /* its colour, and that as K/S */
    float grain, gloss, shimmer;
    float relief; /* the height of paint of thickness 1, in cells */
} PaintLook;
