/* The records of the kernels that keep the list of tiles and their tallies. Shared by host and kernels. */
#pragma once

/* What a tile update reads of a tile: its tallies of the same names. */
typedef struct {
    int needs, fastest, liquid, refine, head, head_squared;
} TileMeasure;

/* Each of TOTAL_STRIPES work items adds tallies to its own TOTALS longs: the tallies from 0 up to TOTALS. */
enum { TOTAL_STRIPES = 64, TOTALS = 4 };

/* See src/sim/lbm/idle_tiles.h. */
typedef struct {
    int near[27];  /* the indices in the list of the tiles in Tile.near, or -1 for those that are not on its level */
    int sentinel;  /* the slot of the sentinel tile that would replace it */
    int ownership; /* its own, while it is open */
} IdleTile;

/* A tile of a new list is a copy of tile `source` of the old list, with the patches from the previous tile's
 * `patch_end` up to its own. */
typedef struct {
    int source, patch_end;
} TileEdit;

typedef struct {
    int index, value; /* of an int in a Tile */
} TilePatch;
