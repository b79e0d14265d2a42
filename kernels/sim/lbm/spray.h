/* What drops and foam ask of the liquid, and what the liquid emits. Shared by host and kernels, in lattice units. */
#pragma once

enum { TILE_ROW_COUNT = 16 };

/* A spray particle's query of the cell that it is in. */
typedef struct {
    int cell;   /* its index in the tile */
    int rests;  /* the drop lies on a solid, and so lands even in a gas cell */
    float mass; /* 0 for foam; the kernel sets it to 0 when a drop lands */
    /* The answer. The height is over the cell's lower face, and is NO_SURFACE where there is no liquid. */
    float surface_height, velocity[3];
} SprayQuery;

#define NO_SURFACE (-9.0F)

/* The particles that one row of a tile emits, all from one cell. */
typedef struct {
    int drops, foam; /* their counts */
    int x;           /* the cell within the row */
    float drop_mass, eddy_speed, velocity[3], outward[3], dye[3];
} SprayEmission;

typedef struct {
    float drops, foam; /* particles from a cell for each `unit` of squared eddy speed above `calm` */
    float calm, unit;
    float largest_drop; /* its mass */
    int down, stamp;
    unsigned rng_seed;
} SprayParameters;
