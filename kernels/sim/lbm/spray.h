/* What drops and foam ask of the liquid, and what the liquid emits. Shared by host and kernels, in lattice units. */
#pragma once

enum { TILE_ROW_COUNT = 16 };

/* There is one query for each cell that holds particles, in the order of tiles and cells. It is an int: the cell's
 * index in its tile, and from QUERY_CELL_BITS on, 1 + the index of its SprayDrops, or 0 if it has only foam. */
enum { QUERY_CELL_BITS = 8 };

/* The mass of the drops in a cell. Those that rest on a solid land even in gas. */
typedef struct {
    float flying, resting;
} SprayDrops;

/* The answer to a query, in fixed point, since each crosses the bus. */
typedef struct {
    short velocity[3]; /* times VELOCITY_SCALE */
    /* The flags below, and in the higher bits the surface's height over the cell's lower face, plus 1, times
     * HEIGHT_SCALE. */
    unsigned short surface;
} SprayAnswer;

enum { FLYING_DROPS_LAND = 1, RESTING_DROPS_LAND = 2, HAS_SURFACE = 4, ANSWER_FLAG_BITS = 3 };
enum { VELOCITY_SCALE = 32767, HEIGHT_SCALE = 2048 };

/* The particles that one row of a tile emits, all from one cell. */
typedef struct {
    int row; /* counted through the list of tiles; emissions arrive in any order */
    int cell[3];
    short drops, foam; /* their counts */
    float drop_mass, eddy_speed, velocity[3], outward[3], dye[3];
} SprayEmission;

/* The results of an exchange start with this. A SprayAnswer for each query follows, and then the emissions. */
typedef struct {
    int emission_count, padding;
} SprayResults;

typedef struct {
    float drops, foam; /* particles from a cell for each `unit` of squared eddy speed above `calm` */
    float calm, unit;
    float largest_drop; /* its mass */
    int down, stamp;
    unsigned rng_seed;
} SprayParameters;
