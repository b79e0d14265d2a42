/* An emitter's inlet is its upstream surface, as a dense box of cells. Each cell holds the area of the silhouette that
 * the flow enters through it. Shared by host and kernels. Lengths are in cells. */
#pragma once

#include "kernels/core/scene/shape.h"

typedef struct {
    int low[3], cells[3];
    float area_unit; /* the areas are ints, in this unit, so that the order of additions does not matter */
} InletBox;

/* Parallel rays, which start on one face of the box round the emitter. */
typedef struct {
    Shape shape;           /* in metres */
    float cell_size;       /* m */
    float low[3], high[3]; /* the box, from the corner of the InletBox */
    float direction[3];    /* a unit vector */
    int face;              /* the axis across the face */
    /* The face is cut into patches with a ray each. Along each axis they have this side, and start at its multiple
     * `first`. The side is a power of two, so no patch straddles two cells. */
    float spacing[3];
    int first[3], counts[3];
    float least_step;
    unsigned obstacles[(MAX_OBSTACLES + 31) / 32]; /* a bit for each that the emitter may lie in */
} InletRays;
