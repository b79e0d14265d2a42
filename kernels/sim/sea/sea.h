/* The sea's planes, and what its kernels are told. Shared by host and kernels.
 *
 * Rows run along x, and follow each other along z. Heights count in depths at rest, and the rest in cells and steps. */
#pragma once

#include "kernels/core/compute/grid.h"

/* The height above rest; the discharge along x and z; and its flux less the pressure, as xx, zz and xz. */
enum { SEA_RISE, SEA_FLOW, SEA_FLUX = 3, SEA_PLANES = 6 };
/* 1 on land and beyond the edges; and the land's velocity along x and z. */
enum { LAND_SOLID, LAND_VELOCITY, LAND_PLANES = 3 };

typedef struct {
    float gravity; /* the square of the waves' speed */
    float relaxation_time, drag;
    float sponge;       /* cells; 0 for walls */
    float region[2][2]; /* its low and high corner; the sea is not seen there, so what is limited does not count */
} SeaPhysics;

/* Where the cells lie, in metres. */
typedef struct {
    float low[2], cell_size, depth;
    float speed_unit; /* m/s for each cell in a step */
} SeaPlace;

/* The 3D water's columns, from `low` up to but not including `high`, along x and z. Its own units count here. */
typedef struct {
    int low[2], high[2];
    float to_sea[2], scale; /* a place times `scale`, plus this, is a place among the sea's cells */
    float depth;
    float speed_scale; /* from the sea's unit */
} Region;

/* Cells from the region's side. The sea sets the outermost, and the water is drawn toward it up to the second. The sea
 * is drawn toward the water from the third on, and set by it from the last. */
enum { REGION_SET = 2, REGION_DRAWN = 6, SEA_DRAWN = 3, SEA_SET = 9 };
/* The planes of the region's columns: a height in cells and two speeds. As sums they are ints, times COLUMN_UNIT. */
enum { COLUMN_PLANES = 3, COLUMN_UNIT = 1 << 16 };

#define STEEPEST_SEA 1.0f /* the slope that a texel's full range stands for */
