/* How points in the domain are seen in the picture. Shared by host and kernels. */
#pragma once

enum { CLEAR_WORDS = 9 };

typedef struct {
    /* A 3x4 projection matrix, from metres to homogeneous pixels. Its w is 1 at the orbit's target. */
    float to_pixels[3][4];
    float eye[3];
    unsigned int clear_obstacles[CLEAR_WORDS]; /* a bit for each that is glass, and so hides nothing */
    int obstacle_count;                        /* 0 in 2D */
} PointView;
