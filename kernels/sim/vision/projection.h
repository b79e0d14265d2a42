/* Shared by host and kernels. */
#pragma once

/* How a camera's motion lies over water, or over a 3D grid. Each row of four takes a vector and then adds its last
 * number. */
typedef struct {
    float to_pixels[2][4];  /* from a place in cells */
    float directions[2][4]; /* the picture's right and up */
    float speed_scale;      /* from the picture's m/s to the solver's unit */
    float fastest, share;
} Projection;
