/* Shared by host and kernels. */
#pragma once

/* Maps between the camera's 2D flow field and a solver's grid. Each row of four is an affine function: a dot product
 * with the first three numbers, plus the fourth. */
typedef struct {
    float to_pixels[2][4];  /* from a position in cells */
    float directions[2][4]; /* the picture's right and up */
    float speed_scale;      /* from the picture's m/s to the solver's unit */
    float max_speed;        /* the limit of each velocity component, in the solver's unit */
    float share;            /* how far the fluid's velocity moves toward the flow in one step, from 0 to 1 */
} Projection;
