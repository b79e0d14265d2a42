/* The layout of the Poisson solver's buffers, shared by host and kernels. */
#pragma once

/* The share of the last step's pressure that the next step starts from. The slight loss bounds the pressure in a sealed
 * pocket with an inflow, where the equation has no solution. */
#define WARM_START_SHARE 0.999F

/* All multigrid levels lie in one buffer, and each has these planes. */
enum {
    PLANE_RESIDUAL,         /* r */
    PLANE_CORRECTION,       /* z */
    PLANE_SCRATCH,          /* z between two Jacobi sweeps */
    PLANE_INVERSE_DIAGONAL, /* 0 in cells that have no equation */
    PLANE_WEIGHTS,          /* packed as in faces.h */
    PLANE_SURFACE_DIAGONAL, /* exists only with a free surface */
};

/* The slots of the buffer of sums. Checkpoints store it, so their order is fixed. */
enum {
    SUM_R_DOT_Z, /* this and the next two are the scalars of conjugate gradients */
    SUM_ALPHA,
    SUM_BETA,
    SUM_EXCESS, /* the net inflow of a closed domain, over SUM_CELLS cells */
    SUM_CELLS,
    SUM_VOLUME = SUM_CELLS + 2, /* of a level set, in cells; the slots on either side are unused */
    SUM_COUNT = SUM_VOLUME + 2, /* of partial sums */
    SUM_PARTIALS                /* the first partial sum; each work group has one */
};
