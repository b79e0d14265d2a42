/* Ripples on a 3D liquid, seen from above. Shared by host and kernels. Lengths are in texels, and times in ticks. */
#pragma once

enum { RIPPLE_HEIGHT, RIPPLE_RISE, RIPPLE_IMPULSE, RIPPLE_PLANES };

/* The liquid gives an int for each column of its cells along y, which is 0 where there is no surface. From the highest
 * bits down it holds 1 + the top cell's y, and the velocity along x and along z. So the greatest is the topmost. */
enum { COLUMN_SPEED_BITS = 10, HIGHEST_COLUMN = 2046 };
#define FASTEST_CURRENT 10.0F /* in units of sqrt(g Δx), for the cell size Δx */

typedef struct {
    int columns[2];
    float cells_per_texel;
    float texels_per_speed; /* in a tick, at sqrt(g Δx) */
    float breeze;           /* how far the wind disturbs all of the surface, from 0 to 1 */
    unsigned rng_seed;
} RippleTick;
