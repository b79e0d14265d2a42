/* The lit volume of 3D smoke: what the host, the kernels and the shaders agree on. The unit of length is the
 * domain's longest side, and sigma is the extinction coefficient.
 *
 * A texel of the radiance volume holds sqrt(sigma × light / (sigma_max × MAX_SMOKE_RADIANCE)) in three colours, and
 * then sqrt(sigma / sigma_max). A texel of the shadow volume holds the temperature's place in the flames' range, and
 * then the shares of sunlight and of skylight that reach it.
 *
 * With PBR there is no radiance volume. The temperature then counts from ambient, and the last byte holds the share of
 * the sunlight that arrives if scattered light counts too. */
#pragma once

#define MAX_SMOKE_RADIANCE 3.0F
#define HOTTEST_FLAME 1.25F /* of the range */
#define MAX_RELIGHT 900.0F  /* how many times brighter a fire may make its floor */
#define SKY_SHARE_OF_SMOKE 0.45F

/* A fit to the gradient `black-body`, whose hue is nearly linear over its range. The macros serve floats and lanes. */
#define FLAME_RED(heat) (4.0F * (heat) * (heat) * (heat))
#define FLAME_GREEN_SHARE(heat) (0.55F * (heat)-0.03F)
#define FLAME_BLUE_SHARE(heat) (0.4F * (heat)-0.22F)

#if !defined(VERTEX) && !defined(FRAGMENT)
#include "kernels/core/compute/grid.h"

#define FAINTEST_SMOKE 0.02F /* extinction */

enum { SHADOW_PLANES = 3 };
enum { SHADOW_MARGIN = 5 }; /* cells: more than sunlight moves sideways while it falls by one */

/* Turns dye into extinction, and temperature into flames. */
typedef struct {
    float extinction;               /* of dye of brightness 1 */
    float flame_scale, flame_shift; /* from heat to the place in the range; both 0 without flames */
    int open_walls;                 /* a bit for each; smoke thins out toward them, so that no edge shows */
    int is_grey;                    /* the dye's channels are equal, so one is read */
    Triple heat_ratio;              /* the heat's cells for each of the dye's */
} VolumeOptics;

/* What one row of cells along x holds. */
typedef struct {
    float smoke[2], flames[2]; /* the first cell and the last that has any; the first is greater if none has */
    float densest;             /* extinction */
    float glow, glow_moment;   /* the flames' red light, and that times x */
} RowSummary;

/* A box of cells, by the first and the last along each axis. It is empty if the first is greater. */
typedef struct {
    float first[3], last[3];
} CellRange;

/* What one horizontal slice of cells holds. */
typedef struct {
    CellRange occupied[2]; /* by smoke or flames, then by flames alone */
    float densest, glow, glow_moments[3];
} SliceSummary;

/* The domain is cut into at most this many horizontal bands, and each has one box. */
enum { MAX_BOXES = 24 };

typedef struct {
    CellRange bands[MAX_BOXES][2];
    float densest;                         /* the greatest extinction coefficient */
    float fire_position[3], fire_softness; /* the flames as one point light, and its radius squared */
    float fire_volume;                     /* their red light, summed over space */
} VolumeSummary;

typedef struct {
    float sun[3], sky[3], fire[3]; /* each times the smoke's tint; the last is for a unit of fire_volume */
    float toward_sun[2];           /* cells along x and z, for each cell up */
    float sun_step, cell;          /* the length of a sun ray within a cell, and of a cell's side */
    Triple cell_size;              /* m */
    float heat_scale;              /* 1 / K at the top of the flames' range */
    int obstacle_count, pitch, is_pbr;
} VolumeLights;
#endif
