/* The visitors' portrait, shared by host and kernels. */
#pragma once

/* Linear red, green and blue come first. The tone runs from 0 for dark cloth to 1 for a lit face or a rim. */
enum { PORTRAIT_MASK = 3, PORTRAIT_TONE, PORTRAIT_PLANES };
enum { TONE_STOPS = 9 };

typedef struct {
    float tones[TONE_STOPS][3]; /* evenly spaced colours */
    int has_tones;
    float tint[3], vividness, own_colours, rim, room;
    int reach; /* in pixels, of the neighbourhood that gives local contrast and the rim */
} Grading;

/* Four travelling waves, of which gusts and flicker are made. */
typedef struct {
    float per_cell;  /* the wavenumber of the shortest, in cycles for each cell */
    float phases[4]; /* in cycles */
} Waves;
