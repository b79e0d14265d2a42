/* The anchors of the MAC grid's cells, which anchors.cl explains; shared by host and kernels. */
#pragma once

#include "kernels/core/compute/grid.h"

/* Each cell has one word. */
enum {
    /* Bits 0 to 5: bit 2 × axis + side is set if that face is shut, to keep the two sides of a wall apart. */
    ANCHOR_SHIFT = 6,          /* two bits for each axis: the anchor's place in half cells from the low corner */
    EARLIER_ANCHOR_SHIFT = 12, /* the same before the obstacles last changed */
    NO_ANCHOR = 63,            /* also the mask of those six bits */
    ROOM_SHIFT = 18,           /* six bits each for the `room` and the `way_through` of barriers.cl, rounded down */
    WAY_THROUGH_SHIFT = 24,
    ROOM_UNIT = 4,  /* for one cell */
    MOST_ROOM = 63, /* also stands for a cell that is deep inside an obstacle */
};

/* Where a field's values lie. On the velocity's grid, a cell's value lies at its anchor. */
typedef struct {
    Triple cell_size; /* m */
    int face_axis;    /* of a component of the velocity; otherwise -1 */
    int anchor_shift; /* picks the anchors from their word; 0 for faces and for a finer grid, which have none */
} Sites;
