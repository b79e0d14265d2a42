/* The way that an emitter has come in one step, shared by host and kernels. */
#pragma once

/* Copies of a shape along a line. With a count of 0 there is only the shape itself. */
typedef struct {
    int count;
    float pitch[3]; /* m, from each copy to the next one back */
} Trail;
