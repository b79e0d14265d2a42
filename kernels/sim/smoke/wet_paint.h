/* The constants of one step of wet paint, shared by host and kernels. */
#pragma once

enum { MAX_PALETTE = 17 }; /* a gradient's stops, and the bare ground */

typedef struct {
    int offsets[2][2];   /* to two neighbours at right angles; the other two lie opposite */
    float conductance;   /* the share of a difference in water that flows to one neighbour */
    float evaporation;   /* water that is lost in a step */
    float edge_drying;   /* how many times more is lost beside dry paper */
    float separation;    /* the share of the way to the nearest pure paint */
    float flake_turning; /* for each cell of the velocity's grid that the paint moves */
    int palette_size;
} PaintStep;

/* Pure paints: K/S times the thickness, and then the thickness. */
typedef struct {
    float paints[MAX_PALETTE][4];
} Palette;
