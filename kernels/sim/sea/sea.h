/* The planes of the sea, and its kernels' parameters. Shared by host and kernels.
 *
 * Rows run along x, and follow each other along z. Heights are in units of the depth at rest, horizontal lengths in
 * cells, and times in steps. */
#pragma once

#include "kernels/core/compute/grid.h"

/* The elevation above rest; the discharge along x and z; and the momentum flux less the pressure, as xx, zz and xz. */
enum { SEA_ELEVATION, SEA_DISCHARGE, SEA_FLUX = 3, SEA_PLANES = 6 };
/* With dispersion, the discharge lies on the cell's low faces, and there is no momentum flux. Two of its planes hold
 * the discharge in the middle of a step. */
enum { SEA_MIDDLE = SEA_FLUX };
/* The buffer of heads: a plane for the surface's pressure head s, and then ψ and V for each mode. See modes.cl. */
enum { MODE_HEAD = 1, MODE_RATE, MODE_PLANES = 2, MAX_SEA_MODES = 4 };
/* 1 on land and beyond the edges; and the land's velocity along x and z. */
enum { LAND_SOLID, LAND_VELOCITY, LAND_PLANES = 3 };

typedef struct {
    float gravity;               /* g times the depth at rest, which is the squared wave speed */
    float relaxation_time, drag; /* the drag is the fraction of the discharge that is lost in a step */
    float sponge;                /* the width of the absorbing layer in cells; 0 for reflecting walls */
    float sponge_rate;           /* the fraction of that width which a long wave crosses in a step */
    float viscosity, bulk_viscosity,
        surface_diffusivity; /* with dispersion, these take the place of the relaxation time */
    float region[2][2]; /* the 3D region's low and high corner; the sea is hidden there, so no limiting is reported */
} SeaParameters;

#define SOUND_SPEED_SQUARED 0.5F /* c² of the artificial compressibility; the CFL limit is about 0.6 */

/* The vertical modes, the longest first. */
typedef struct {
    int count;
    float weights[MAX_SEA_MODES], total_weight; /* w_n, and their sum 1 - w_0 */
    float stiffness[MAX_SEA_MODES];             /* 1 / a_n² */
} SeaModes;

enum { MOST_SEA_CLAMPS = 1 << 30 }; /* where the count of clamped cell updates stops */

/* Where the cells lie, in metres. */
typedef struct {
    float low[2], cell_size, depth;
    float speed_unit; /* m/s for each cell in a step */
} SeaPlace;

/* The 3D liquid's region: its columns from `low` up to but not including `high`, along x and z, in its own units. */
typedef struct {
    int low[2], high[2];
    float to_sea[2], scale; /* a position times `scale`, plus `to_sea`, is a position in the sea's cells */
    float depth;            /* of the sea at rest */
    float stagger;          /* how far the sea's discharge lies before its cell's centre, in the sea's cells */
    float speed_scale;      /* converts a speed from the sea's lattice units to the liquid's */
    /* How the sea is relaxed: see coupling.cl. */
    float elevation_inset, discharge_weight, friction;
} Region;

/* The limits of the relaxation zones, in cells from the region's side: see coupling.cl. */
enum { LIQUID_IMPOSED = 2, LIQUID_RELAXED = 6, SEA_RELAXED = 3, SEA_SET = 9 };
/* A column's planes are a height and two horizontal components. While they are summed, they are ints times
 * COLUMN_UNIT. */
enum { COLUMN_PLANES = 3, COLUMN_UNIT = 1 << 16 };
/* The liquid's targets are a column's planes, and then by how much the velocity at the surface exceeds its mean over
 * the depth, along x and z. */
enum { COLUMN_SHEAR = COLUMN_PLANES, COLUMN_TARGET_PLANES = COLUMN_PLANES + 2 };
