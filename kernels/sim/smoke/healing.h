/* Healing, shared by host and kernels. */
#pragma once

#include "kernels/core/compute/grid.h"

/* The pattern has the dye's three planes, and then the thickness of paint. */
enum { PATTERN_THICKNESS = 3, PATTERN_PLANES };

/* One emitter, as it is drawn over the pattern so far. */
typedef struct {
    Triple cell_size; /* m */
    float colour[3];  /* linear; it multiplies a picture's own */
    float ground[3];  /* linear */
    float thickness;
    float edge;  /* m; the width of the soft edge of a shape that is no picture */
    int samples; /* of a picture, along each axis of a cell */
    int is_pigment;
} PatternLayer;

/* In a step, a value goes 1 - exp(-amount / (1 + (u / calm)²)) of the way to its target. */
typedef struct {
    float amount;   /* the rate times the time step */
    float per_calm; /* 1 / calm, in the unit of the kernel's own u; 0 heals at any speed */
} HealingStep;
