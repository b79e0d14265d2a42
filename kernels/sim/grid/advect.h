/* The passes that advection schemes are made of, shared by host and kernels. */
#pragma once

#include "kernels/sim/grid/anchors.h"

enum {
    PASS_LINEAR,
    PASS_CUBIC,
    PASS_MACCORMACK, /* needs the result of a PASS_LINEAR in reverse */
};

typedef struct {
    int kind;
    float direction;    /* 1, or -1 to advect in reverse */
    float retained[3];  /* for each channel, the share that does not fade in this step */
    int passable_walls; /* a bit for each wall that fluid can leave or enter by */
} AdvectionPass;

/* The pass of near_solids.cl, over `channels` planes or over one component of the velocity. */
typedef struct {
    int channels;
    float retained[3];
    float empty; /* the field's value where there is none of it */
    Sites sites;
    Triple ratio; /* cells of the velocity's grid, or of the old one, for each of the field's */
    SampleBounds reach;
} NearSolidsPass;
