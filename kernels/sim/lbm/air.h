/* Pockets of air in the liquid. Shared by host and kernels. Volumes are in cells. */
#pragma once

/* A cell's label. A pocket has its number from FIRST_POCKET on. A liquid cell beside air has the negative of that
 * air's label, for when the surface reaches it. Pockets past MAX_POCKETS count as open air. */
enum { NO_AIR, OPEN_AIR, FIRST_POCKET, MAX_POCKETS = 4096 };

/* A plane holds each cell's fill, which is under 1 wherever there is air, or one of these. */
#define OCCUPIED_BY_LIQUID 1.0F
#define OCCUPIED_BY_SOLID 2.0F
#define OCCUPIED_BY_DRAIN (-1.0F)

/* What labelling adds up for each pocket, as in fixed_sum.cl. */
enum {
    POCKET_VOLUME,
    POCKET_AREA,    /* its interface cells */
    POCKET_GROWTH,  /* by moving walls, in cells a second */
    POCKET_OVERLAP, /* the part of its volume that was air at the last labelling too */
    POCKET_GAS,
    POCKET_SPREAD, /* of the earlier pocket with this number: the volume that its gas now has */
    POCKET_SUMS,
};

typedef struct {
    float gas; /* the volume that it would have at the atmosphere's pressure */
    float volume, area, growth;
    float delta_rho; /* its pressure above the atmosphere's, in lattice units */
} Pocket;

typedef struct {
    float cell_size; /* m */
    int obstacle_count, solids_move;
    int vents;       /* a bit for each wall at which the air is open */
    int has_earlier; /* there has been a labelling before, */
    float scale;     /* on a grid with this many cells for each of today's, along an axis */
} AirLabelling;
