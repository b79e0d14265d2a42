/* The liquid's side of an exchange with the spray. Shared by host and kernels. */
#pragma once

#include "kernels/sim/lbm/tile.h"

enum { TILE_ROW_COUNT = 16 };

typedef struct {
    float speed_unit;         /* m/s of one cell in a step */
    float gravity[3];         /* in lattice units */
    int levels;               /* of AMR */
    int moments[MOST_LEVELS]; /* the first plane of each one's newest moments */
    int table_size;           /* see tile_lookup.cl */
    int rows;                 /* of the spray's pool; the tiles' rows follow them in the list of births */
    int turn;                 /* counts the exchanges */
    int stamp;
} LbmExchange;
