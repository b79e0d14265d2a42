/* The stream of gas through an emitter that has a velocity, shared by host and kernels. */
#pragma once

/* Lengths are in metres. The emitter's cross-section is a disc, or else what three slabs have in common. */
typedef struct {
    float travel; /* of the gas in one step; 0 if there is no stream */
    float direction[3], centre[3];
    float disc;                          /* the radius, or 0 */
    float normals[3][3], half_widths[3]; /* of the slabs */
    float strength;                      /* below 1 if the cross-section was widened, so that the grid can hold it */
    float ball;                          /* the radius of the zone that is painted, or 0 if that is only the box */
    float low[3], high[3];               /* the box round that zone */
} Stream;
