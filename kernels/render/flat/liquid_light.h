/* How a 2D liquid is lit. The unit of length is the domain's longest side. */
#pragma once

typedef struct {
    float absorption[3], daylight[3];
    float colour[3]; /* of the haze in water, or of an opaque liquid */
    int is_opaque;
    float clearness; /* the share of light that the haze lets through */
    float dye_depth; /* the optical depth of dye of brightness 1 */
    float shafts;    /* how strongly ripples gather the light */
    float cell;      /* the length of a cell's side */
    float phase;     /* of the ripples, in radians */
} LiquidLight;
