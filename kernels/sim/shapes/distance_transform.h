/* What the distance transform's kernels and their host code share. */
#pragma once

#define UNREACHED 1e9F

/* A parabola of the lower envelope. It is the lowest one from `start` on. */
typedef struct {
    float position, height, start;
} Parabola;

/* A grid of lines through a volume. Sample i of line (a, b) is at i × stride + a × line_strides[0] + b ×
 * line_strides[1]. */
typedef struct {
    int length, stride;
    int counts[2], line_strides[2];
} LineSet;
