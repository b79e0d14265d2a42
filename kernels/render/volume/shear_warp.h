/* Shear-warp volume rendering (Lacroute and Levoy 1994): what the host and the kernels agree on.
 *
 * The lit cells are stacked in slices across the axis that the view runs most nearly along. The rays form a picture in
 * a plane parallel to those slices, so that a row of rays meets each slice along a row of cells. A CPU then loads whole
 * rows. The compositor warps that picture to the screen. */
#pragma once

#include "kernels/core/compute/grid.h"

/* A word of the stack holds two numbers, each as the upper 16 bits of a float. The light is sigma × radiance. */
enum { STACK_RED_GREEN, STACK_BLUE_EXTINCTION, STACK_HEAT_FLAME, STACK_PLANES };

/* Its axes run along a row, from row to row, and from slice to slice. A border of one empty cell lies round a slice. */
typedef struct {
    int axes[3]; /* of the domain */
    int cells[3];
    int stride[3]; /* along the domain's x, y and z */
    int origin, pitch, slice, plane;
} SliceStack;

/* The first and the last cell of a row that hold smoke, and then flames. The first is greater if none does. */
typedef struct {
    int smoke[2], flames[2];
} RowExtent;

typedef struct {
    float sun[3], scattered_sun[3], sky[3], fire[3]; /* each times the smoke's tint */
    int sunward[2][3];                               /* two steps toward the sun, in cells */
    float tap_length;                                /* of the path that each stands for, in longest sides */
    Triple to_sun;                                   /* in the light's cells, past those two */
    Triple light_ratio;                              /* the light's cells for each of the dye's */
    int light_cells[3], light_pitch, light_offset;   /* of the shadow volume's texels, in words */
    float cell;                                      /* longest sides */
    int has_flame;
} CellShading;

/* Positions are in the stack's cells, and a ray's direction is (u, v, heading). */
typedef struct {
    float eye[3], heading;
    float low[2], step[2]; /* u and v of the first ray, and from ray to ray */
    int size[2], pitch;
    float cell_size[3]; /* m */
    float cell;         /* longest sides */
    float flame_tint[3], flame_opacity;
    int obstacle_count;
} SliceRays;
