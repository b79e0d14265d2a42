/* The obstacles that move through the water: what each owes it, and what it does to each. */
#pragma once

#include "core/compute/readback.h"
#include "sim/shapes/shapes.h"

typedef struct {
    bool is_marked;
    Shape before; /* when it last covered and freed cells */
    int steps_since_update;
    double held;                /* kg that it has taken from the water, less what it has given */
    double wet_cells;           /* beside it */
    double gap_pressure;             /* as in Mover */
    double force[3], moment[3]; /* in the last step, in SI units and about its shape's centre; for bodies only */
} Account;

typedef struct {
    cl_mem sums;
    int steps;          /* that the sums are of */
    Readback next_sums; /* under way, if a body needs them in the next step */
    Account accounts[MAX_OBSTACLES];
} Movers;

typedef struct Water Water;

/* Between the two passes of a step. */
void movers_move(Water *water, int stamp);
/* Brings the accounts up to date. If any obstacle has moved, it waits: with a body, only until the last move is done.
 */
void movers_collect(Water *water);
/* In kg, and up to date. It changes nothing, so asking does not alter the flow. */
double movers_held(const Water *water);
/* For water whose cells have all been started anew. */
void movers_forget(Water *water);
void movers_release(Water *water);
