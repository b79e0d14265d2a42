/* Particles as sprites: what the host, the kernels and the shaders agree on.
 *
 * A sprite is a soft line from its head to its tail. At a distance d from that line, and a share t along it, it adds
 *   paint × (1 - d² / radius²)² × (1 - taper × t),  with  taper = length² / (length² + TAPER_RADII × radius²).
 *
 * A texel holds the sum as four bytes: the light is (rgb × a)² × MAX_SPRITE_RADIANCE. In a layer that covers, rgb²
 * is the mean colour and a² the opacity. */
#pragma once

#define TAPER_RADII 4.0F
#define MAX_SPRITE_RADIANCE 64.0F
#define BAND_ROWS 8 /* also the pixels along a side of each texel of the coarse texture */

#if !defined(VERTEX) && !defined(FRAGMENT)
#include "kernels/render/points/point_view.h"
#include "kernels/sim/particles/cloud.h"

enum { BY_HOME, BY_AGE, BY_SPEED, BY_DISTANCE, BY_HEADING, BY_CHANCE };
enum { FROM_GRADIENT, FROM_DYE, FROM_STATE };
enum { SPRITE_STOPS = 16, BATCH_WORDS = 8, BATCH_SPRITES = 64 * BATCH_WORDS };

/* In pixels, from the bottom left. A sprite that is hidden has a radius of 0. */
typedef struct {
    float head[2], tail[2]; /* the tail counts from the head */
    float paint[4];         /* red, green and blue, each times the fourth */
    float radius;
} Sprite;

typedef struct {
    float start, steepness, change[3];
} Ramp;

/* How a cloud's particles become sprites. */
typedef struct {
    HomeBox home;
    int count, source, by;
    unsigned int rng_seed;
    float dye_cells[3]; /* in a metre */
    PointView view;
    float radius, longest_streak; /* pixels, at the orbit's target */
    float streak, strength, variety;
    float fading;       /* 1 / the share of a life that a fade takes; 0 for none */
    float scale, shift; /* from the quantity to its place in the gradient */
    int ramp_count;
    Ramp ramps[SPRITE_STOPS]; /* whose sum is the gradient */
} SpriteStyle;

/* The texture into which the kernel splats. A band is BAND_ROWS rows. */
typedef struct {
    int width, height, pitch, bands;
    int coarse_width, coarse_pitch;
    int batches, covers;
} SplatTarget;
#endif
