/* What drops and foam ask of the water, and what it sheds. Shared by host and kernels, in lattice units. */
#pragma once

enum { TILE_ROW_COUNT = 16 };

/* A speck in its cell. A drop that has landed has no mass left. */
typedef struct {
    int cell;   /* in its tile */
    int rests;  /* a drop that lies on a solid, and so lands even in air */
    float mass; /* 0 for foam */
    /* The answer. `level` is the surface's height over the cell's foot, and NO_LEVEL where there is no water. */
    float level, velocity[3];
} Visit;

#define NO_LEVEL (-9.0F)

/* One cell in each row of a tile is tried. */
typedef struct {
    int drops, flecks;
    int x;
    float drop_mass, eddy_speed, velocity[3], outward[3], dye[3];
} Shedding;

typedef struct {
    float drops, flecks; /* for each cell whose eddies' square is `unit` above `calm` */
    float calm, unit;
    float largest_drop; /* its mass */
    int down, stamp;
    unsigned rng_seed;
} Spraying;
