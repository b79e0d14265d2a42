/* Particles as they are drawn: what the host, the kernels and the shaders agree on.
 *
 * At distance d from the line between its head and its tail, and a share t along it, a mark adds its paint times
 * (1 - d² / radius²)² × (1 - taper × t), with taper = length² / (length² + TAPER_RADII × radius²).
 *
 * A texel holds the sum as four bytes: the light is (rgb × a)² × BRIGHTEST_MARKS. In a layer that covers, rgb² is the
 * mean colour and a² the opacity. */
#pragma once

#define TAPER_RADII 4.0F
#define BRIGHTEST_MARKS 64.0F
#define BAND_ROWS 8 /* also the pixels along a side of each block of the glow's texture */

#if !defined(VERTEX) && !defined(FRAGMENT)
#include "kernels/sim/particles/cloud.h"

enum { BY_HOME, BY_AGE, BY_SPEED, BY_DISTANCE, BY_HEADING, BY_CHANCE };
enum { FROM_GRADIENT, FROM_DYE, FROM_STATE };
enum { MARK_STOPS = 16, BATCH_WORDS = 8, BATCH_MARKS = 64 * BATCH_WORDS };

/* In pixels, from the bottom left. One that is not seen has no radius. */
typedef struct {
    float head[2], tail[2]; /* the tail counts from the head */
    float paint[4];         /* red, green and blue, each times the fourth */
    float radius;
} Mark;

typedef struct {
    float start, steepness, change[3];
} Ramp;

/* How a cloud's particles become marks. */
typedef struct {
    HomeBox home;
    int count, source, by;
    unsigned int rng_seed;
    float dye_cells[3]; /* in a metre */
    /* Each takes a place and adds its last number. Over the third, the first two give its pixel; the third is 1 at the
     * distance where sizes hold. */
    float to_pixels[3][4];
    float eye[3];
    int obstacle_count;           /* of those that hide what is behind them */
    float radius, longest_streak; /* pixels */
    float streak, strength, variety;
    float fading;       /* 1 / the share of a life that a fade takes; 0 for none */
    float scale, shift; /* from the quantity to its place in the gradient */
    int ramp_count;
    Ramp ramps[MARK_STOPS]; /* whose sum is the gradient */
} Styling;

/* The picture that the kernel adds up. */
typedef struct {
    int width, height, pitch, bands;
    int glow_width, glow_pitch;
    int batches, covers;
} Sheet;
#endif
