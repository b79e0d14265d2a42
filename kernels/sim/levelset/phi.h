/* The level set φ is the signed distance from the liquid's surface, in cells and negative inside. Shared by host and
 * kernels. */
#pragma once

#include "kernels/core/compute/grid.h"

#define PHI_LIMIT 5.0F /* φ is clamped to ± this */

/* A refill is a union that leaves the target volume alone. */
typedef enum { COMBINE_UNION, COMBINE_REFILL, COMBINE_DIFFERENCE } Combination;

/* What a plane holds when its volume is summed: φ, floats in cells, or integer shares. */
typedef enum { VOLUME_OF_PHI, VOLUME_IN_CELLS, VOLUME_IN_SHARES } VolumeForm;

/* The constants of one step's volume correction. Walls are numbered 2 × axis + side. */
typedef struct {
    float unit;            /* of volume, to a cell */
    float cells_per_speed; /* Δt / h */
    float cell_size;       /* m */
    unsigned int seed;
    int open_walls;  /* a bit for each */
    int down;        /* the wall that things fall toward, or -1 */
    int solids_move; /* whether an obstacle has changed in this step */
    int sheds;       /* whether a share that has lost its liquid is left to become drops */
    int corrects;    /* whether φ is changed, or the volume only counted */
} VolumeStep;

/* A lattice of parallel rays through an emitter's box. Lengths are in metres. */
typedef struct {
    Triple first, pitch[2]; /* where the first ray starts, and from each ray to the next */
    Triple direction, end;  /* a unit vector, and the box's downstream corner */
    int samples;            /* along a ray; a multiple of any number of lanes */
    float flow;             /* of one ray in one step, in units of volume */
    float cell_size;
    float clearance; /* upstream of an emitter by this much, any liquid is not its own */
    unsigned int seed;
} InflowRays;
