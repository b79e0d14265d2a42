/* What shapes and strokes write into a field, shared by host and kernels. */
#pragma once

#include "kernels/core/compute/grid.h"

/* A field to be painted, and its new values. */
typedef struct {
    int first[3], width; /* the cells that the launch covers */
    int channels, staggered;
    int own_colours;  /* whether the shape's SDF has colours, which then multiply the values */
    float thickness;  /* above 0, those colours are turned into pigment of this thickness */
    float amount;     /* above 0, a cell keeps exp(-amount × its share of the shape) of its value */
    Triple cell_size; /* m */
    float values[3];
} Paint;

/* Value noise that dims an emitter in moving patches. */
typedef struct {
    float depth;       /* 0 to 1 */
    float patch_size;  /* m */
    unsigned int beat; /* the noise's lattice index in time */
    float phase;       /* 0 to 1, from this beat to the next */
} Flicker;

/* A round brush drawn along a line, in metres. */
typedef struct {
    float start[3], direction[3], length, radius;
    float left[3];   /* a unit vector across the line */
    float sight[3];  /* unless zero, a unit vector along which the brush has no end */
    float amount;    /* a cell on the line keeps exp(-amount × radius / length) of its value */
    float streaks;   /* 0 to 1: how far values dip in lines along the stroke */
    float bristles;  /* the same for fine, uneven lines */
    float splay;     /* how far those lines have moved across the brush, in hairs */
    int is_flat;     /* it lays a full coat up to its rim, as a paintbrush does */
    float spread[3]; /* added to the values at the left edge, and taken off at the right */
} Brush;
