/* Spray in the picture: what the host, the kernels and the shaders agree on.
 *
 * The picture is cut into square tiles, in two layers: whitewater, and drops. Each particle is splatted as an ellipse
 * into the tiles that it covers. Only those tiles go into an atlas, in rows of ATLAS_TILES, and are drawn.
 *
 * Drops are metaballs (Blinn 1982): their weights add up, and the liquid is where the sum passes a threshold. So those
 * that are close join into threads and sheets.
 *
 * A texel has four words of 16 bits. The first two hold two bytes each, the low one first:
 *
 *     drops        opacity, and the weight over MAX_DROP_LAYERS;   the normal's x and y, from -1 to 1
 *     whitewater   opacity, and the share that is mist;   the way through water over MAX_WATER_PATH, and nothing
 *
 * The third is NEAREST_SHARE over the depth, in units of the orbit's distance. The last is the dye, in 5, 6 and 5
 * bits. */
#pragma once

#define SPRAY_TILE 16
#define ATLAS_TILES 64
#define MAX_DROP_LAYERS 24.0F
#define MAX_WATER_PATH 0.5F /* longest sides of the domain */
#define NEAREST_SHARE 0.1F

#if !defined(VERTEX) && !defined(FRAGMENT)
#include "kernels/render/points/point_view.h"

enum { LAYER_WHITEWATER, LAYER_DROPS, SPRAY_LAYERS };

typedef struct {
    float centre[2];  /* pixels, from the bottom left */
    float heading[2]; /* the unit vector along its first axis */
    float scales[2];  /* 1 / its half axes */
    float strength;   /* the weight at its centre */
    float values[2];  /* a drop's radius in pixels; or whitewater's two values of a texel */
    float ring;       /* from 0 for a blob to 1 for a bubble's bright rim */
    int nearness, dye;
    short low[2], high[2]; /* the pixels that it covers; `high` is exclusive */
    int layer;
} Splat;

typedef struct {
    PointView view;
    int width, height, columns, tiles;       /* the picture, in pixels; and in tiles, across it and in one layer */
    float pixels_per_metre;                  /* at the orbit's target */
    float age, shutter;                      /* s: see SprayPoints; and the time over which a drop is stretched */
    float cell_size, longest_side, distance; /* m; the last is from the eye to the orbit's target */
    float sides[3];                          /* of the domain */
    int panes;                               /* a bit for each wall through which the water is seen */
    int has_dye;
} SprayView;
#endif
