/* A cloud's state and settings, shared by host and kernels. */
#pragma once

#include "kernels/core/compute/grid.h"

/* The state is a list of rows. Each holds these planes for CLOUD_ROW particles, so a cloud grows at its end. */
enum { CLOUD_ROW = 256 };
enum {
    PLANE_POSITION = 0, /* m, a plane for each axis */
    PLANE_VELOCITY = 3, /* m/s */
    PLANE_HOME = 6,     /* from -1 to 1 across the home's box */
    PLANE_COLOUR = 9,   /* linear, from a picture or the camera */
    PLANE_AGE = 12,     /* the share of life that is spent */
    PLANE_ALONG,        /* from 0 to 1 along the home */
    PLANE_FIRMNESS,     /* multiplies the spring and the grip */
    CLOUD_PLANES
};

#define HIDDEN_COLOUR (-1.0F) /* in PLANE_COLOUR, for a particle that is not drawn */

/* Where the homes lie, in metres. */
typedef struct {
    float centre[3], half_sides[3];
} HomeBox;

typedef struct {
    HomeBox home;
    float time_step, cell_size;
    float lag;        /* mass / drag, s */
    float pull;       /* spring / drag, 1/s */
    float gravity[3]; /* m/s² */
    float grip;       /* m/s */
    float ageing;     /* the share of a life in a step */
    float variety;
    unsigned int rng_seed;
} ParticleDynamics;

/* A straight piece of a plant, in the units of PLANE_HOME. */
typedef struct {
    float from[3], to[3], along[2];
    float radius, firmness;
    float shares_before; /* the share of all particles that the stems before it have */
} Stem;

/* A texel of a picture on which particles may rest. */
typedef struct {
    unsigned short x, y; /* from the bottom left */
    unsigned char colour[4];
} Site;
