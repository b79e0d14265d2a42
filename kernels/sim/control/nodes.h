/* Control works on a grid of nodes, each of `block` cells along an axis. Shared by host and kernels, in SI units. */
#pragma once

#include "kernels/core/compute/grid.h"

/* The particles: how much of the node they cover, and that times their velocity. */
enum { WISH_COVER, WISH_FLOW, WISH_PLANES = 4 };
/* The fluid: what weight its velocity has, that times the velocity, how much of it is there, and how much is wanted. */
enum { SEEN_WEIGHT, SEEN_FLOW, SEEN_PRESENCE = 4, SEEN_WANT, SEEN_PLANES };
/* An acceleration, and the rate at which the fluid's own velocity dies away. */
enum { PUSH_DAMPING = 3, PUSH_PLANES };

/* The nodes from `low` up to but not including `high`. Outside them no force acts. */
typedef struct {
    int low[3], high[3];
} NodeBox;

typedef struct {
    float attraction; /* m/s² for a difference of 1 from node to node */
    float lift[3], updraught;
    float steering, detail;
    int is_smoke;
} Forces;

/* In lattice units. */
typedef struct {
    float condensation, evaporation, scatter; /* cells in a step */
    float level;                              /* the row under which nothing evaporates */
    unsigned int seed;
} Condensing;
