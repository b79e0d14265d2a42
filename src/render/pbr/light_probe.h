/* What an environment's light does to surfaces: its sun, and the rest blurred for rough reflection and diffuse light.
 *
 * Maps of directions are laid out as shaders/pbr/azimuthal.glsl has it. */
#pragma once

#include <stdbool.h>

/* A square map, with `side` texels along each side. */
typedef struct {
    int side;
    float (*texels)[4];
} DirectionMap;

typedef struct {
    double direction[3];
    double light[3]; /* irradiance / π on a surface that faces it; zeros if nothing stands out from the sky */
    double radius;   /* radians */
} Sun;

/* Finds the brightest source above the horizon, and takes its light out of the map. */
Sun light_probe_take_sun(DirectionMap map);

/* The lobes are cos^64, cos^8 and cos, of which the last gives irradiance / π. */
enum { PROBE_LOBES = 3, MAX_PROBE_SIDE = 32 };

/* Averages the map down to `side`, which divides its own and is at most MAX_PROBE_SIDE, and convolves that with each
 * lobe. `tiles` gets a map for each, one after the other. With `has_floor` the directions below the horizon are left
 * out, and alpha holds their share of the lobe. */
void light_probe_convolve(DirectionMap map, int side, bool has_floor, float (*tiles)[4]);

/* The texel that holds a direction. */
const float *direction_map_at(DirectionMap map, const double direction[3]);
