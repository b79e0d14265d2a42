/* The pressure solver's memory, shared by host and kernels. */
#pragma once

/* Of the pressure, for the next step to start from. The slight loss bounds it in a pocket that cannot take what comes
 * in. */
#define REMEMBERED_SHARE 0.999F

/* All multigrid levels lie in one buffer. Each has these planes; the weights are packed as in faces.h, and only a
 * liquid has the last. */
enum { PLANE_RESIDUAL, PLANE_CORRECTION, PLANE_SPARE, PLANE_INVERSE_DIAGONAL, PLANE_WEIGHTS, PLANE_LEAK };

/* The buffer of sums starts with the state of conjugate gradients; each work group's part follows. */
enum {
    SUM_ALIGNMENT,
    SUM_STEP,
    SUM_TURN,
    SUM_EXCESS, /* of inflow, over SUM_CELLS cells */
    SUM_CELLS,
    SUM_VOLUME, /* the cells of liquid that a level set should have */
    SUM_FOUND,  /* those that it has, under a surface of SUM_AREA */
    SUM_AREA,
    SUM_COUNT,
    SUM_PARTS
};
