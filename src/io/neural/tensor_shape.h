/* The shape of a tensor without its batch dimension. */
#pragma once

/* A list of n rows of c values has a width of 1, a height of n and c channels. */
typedef struct {
    int width, height, channels;
} TensorShape;
