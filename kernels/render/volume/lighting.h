/* 3D smoke as it is drawn: what the host, the kernels and the shaders agree on. Lengths are in longest sides.
 *
 * A texel of the body holds the roots of extinction × light / BRIGHTEST_SMOKE, in three colours, and of the extinction
 * alone; each as a share of the greatest extinction. A texel of the glow holds the place in the flames' range, and the
 * shares of the sun and of the sky that reach it. */
#pragma once

#define BRIGHTEST_SMOKE 3.0F
#define HOTTEST_FLAME 1.25F /* of the range */
#define SKY_SHARE_OF_SMOKE 0.45F

/* The gradient `black-body`, whose hue is all but linear over its range. These serve floats and lanes. */
#define FLAME_RED(position) (4.0F * (position) * (position) * (position))
#define FLAME_GREEN_SHARE(position) (0.55F * (position)-0.03F)
#define FLAME_BLUE_SHARE(position) (0.4F * (position)-0.22F)

#if !defined(VERTEX) && !defined(FRAGMENT)
#include "kernels/core/compute/grid.h"

enum { SHADE_MARGIN = 4 }; /* cells: more than the sun's light moves sideways in falling by one */

/* From the fields to what they do to light. */
typedef struct {
    float extinction;               /* of dye of brightness 1 */
    float flame_scale, flame_shift; /* from heat to the place in the range; both 0 without flames */
    int open_walls;                 /* a bit for each; smoke thins out toward them, so that no edge shows */
    Triple heat_ratio;              /* the heat's cells for each of the dye's */
} Optics;

typedef struct {
    float smoke[2], flames[2]; /* the first cell and the last that has any; the first is greater if none has */
    float densest;             /* extinction */
    float glow, glow_moment;   /* the flames' red light, and that times x */
} RowSurvey;

typedef struct {
    float sun[3], sky[3], fire[3]; /* each times the smoke's tint */
    float fire_place[3], fire_softness;
    float toward_sun[2];  /* cells along x and z, for each cell up */
    float sun_step, cell; /* lengths: of the sun's way through a cell, and of its side */
    float per_densest;
    Triple cell_size; /* m */
    int obstacle_count, pitch;
} Lighting;
#endif
