/* How a network's input is sampled from a picture. Shared by host and kernels. */
#pragma once

/* The input's pixel (x, y) is the mean of taps[0] x taps[1] bilinear samples. Counted over the whole input, sample
 * (i, j) lies at origin + i * across + j * down, where the picture's pixels lie at whole numbers. */
typedef struct {
    float origin[2], across[2], down[2];
    int taps[2];
    int width, height; /* of the picture */
    int is_black_outside;
} InputSampling;
