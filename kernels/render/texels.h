/* What the texture kernels, the host and the shaders agree on. */
#pragma once

#define MAX_RADIANCE 64.0F /* dye and the HDR target are stored as sqrt(light / MAX_RADIANCE) */
#define MAX_PORTRAIT 4.0F

#define MEASURE_VALUE 0
#define MEASURE_SPEED 1
#define MEASURE_VORTICITY 2
#define MEASURE_FLAME 3

#define WATER_IOR 1.333F /* the index of refraction */
#define MAX_CAUSTIC 6.25F
#define NO_GROUND (-100.0F)  /* the height at which a ray of the sun that meets nothing ends */
#define HORIZON_STRETCH 3.0F /* see shaders/pbr/azimuthal.glsl */
#define BLOCKER_LOW (-2.0F)  /* the occlusion map holds (height - BLOCKER_LOW) / BLOCKER_SPAN */
#define BLOCKER_SPAN 6.0F

#define RIPPLE_REPEATS 1.9F   /* of the ripples' pattern along the longest side */
#define RIPPLE_SHEAR 0.6F     /* how far the pattern shifts with height, so that steep water has ripples too */
#define MAX_RIPPLE_SLOPE 0.4F /* the slope that a texel's full range stands for */

#define MAX_SEA_SLOPE 1.0F /* the slope that the full range of a height map's texel stands for */

#define EDGE_CELLS 2.0F /* the width of the rounded edge of 2D water */
