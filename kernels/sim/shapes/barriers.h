/* The obstacles as barriers that no path may cross, shared by host and kernels. */
#pragma once

typedef struct {
    int first, end;    /* the range of obstacles in the store that count */
    int any_moves;     /* in this step */
    int clears_moving; /* the solver empties a moving obstacle's inside in each step */
    float thickness;   /* m: every obstacle is thicker than this */
    float rewind;      /* s: moving obstacles are taken where they were this long ago */
    float sides[3];    /* of the domain, in m */
    int periodic[3];
} Barriers;
