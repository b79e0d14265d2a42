/* Control particles (Thürey 2007, chapter 9) act through a coarse grid of nodes, each of `block` cells along an axis.
 * Shared by host and kernels, in SI units. */
#pragma once

#include "kernels/core/compute/grid.h"

/* The target field: the fraction of a node that control particles cover, and that times their velocity. */
enum { TARGET_COVERAGE, TARGET_VELOCITY, TARGET_PLANES = 4 };
/* The fluid, sampled at the nodes: a weight, the velocity times that weight, the fill fraction, and the potential whose
 * gradient attracts the fluid. */
enum { SAMPLED_WEIGHT, SAMPLED_VELOCITY, SAMPLED_FILL = 4, SAMPLED_POTENTIAL, SAMPLED_PLANES };
/* The force field: three planes of acceleration, and the rate in 1/s at which the fluid's own velocity is damped. */
enum { FORCE_DAMPING = 3, FORCE_PLANES };

/* A particle covers a cube of this many spacings on a side, so that one which lies on a node touches no other. */
#define SPLAT_SIDE 0.998F

/* How a shape gets its depth along z: by itself, or from its outline in the plane. */
enum { FORM_SOLID, FORM_CUSHION, FORM_INFLATED };

/* Parts of a target beyond this many get no nucleus. */
enum { MAX_NUCLEI = 4096 };

typedef struct {
    int count;
    float positions[MAX_NUCLEI][3]; /* in nodes */
} NucleusList;

/* The nodes from `low` up to but not including `high`. Outside them no force acts. */
typedef struct {
    int low[3], high[3];
} NodeBox;

typedef struct {
    float attraction;         /* m/s² where the potential rises by 1 from node to node */
    float lift[3], updraught; /* m/s² */
    float level;              /* in nodes: the height under which nothing is lifted */
    float steering;           /* 1/s */
    float detail;             /* 1 steers only the smoothed flow, and 0 every eddy */
    int scales_by_fill;       /* for a gas, which is everywhere: the pull acts only where it has dye */
} ControlForces;

/* In lattice units. */
typedef struct {
    float condensation, evaporation, scatter; /* cells in a step */
    float level;                              /* the row under which nothing evaporates */
    unsigned int seed;
} Condensation;
